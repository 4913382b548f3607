import csv

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import sympy as sp

import finkit as fk
from finkit.reproduce import ChangesResult, Ledger, Misprint, UnexpectedVerdictError
from finkit.reproduce.compare import compare_equation, compare_value
from finkit.reproduce.curves import curves_of, digest
from finkit.reproduce.record import FOLDER_VARIABLE, read_record

x, y = sp.symbols("x y")


@pytest.fixture
def ledger(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    yield Ledger("demo", source="A demonstration")
    plt.close("all")


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("0.8310", 0.83104, True),
        ("0.8310", 0.83106, False),
        ("0.831", 0.83106, True),
        ("0.7642", 0.76429, False),
        ("0.13", 0.125, True),
        ("0", 0.4, True),
        ("-1.5", 1.5, False),
    ],
)
def test_a_value_agrees_when_it_rounds_to_the_printed_digits(printed, computed, agrees):
    assert compare_value(printed, computed)[0] is agrees


@pytest.mark.parametrize(
    ("printed", "derived", "agrees"),
    [
        (sp.cosh(x) ** 2 - 1, sp.sinh(x) ** 2, True),
        (x * (1 + sp.Rational(1, 10**9)), x, False),
        (x, y, False),
        (-x, x, False),
        (sp.Eq(x, y), sp.Eq(y, x), True),
        (sp.Eq(x, y), sp.Eq(x, -y), False),
        (sp.Integral(x, (x, 0, y)), y**2 / 2, True),
    ],
)
def test_equations(printed, derived, agrees):
    assert compare_equation(printed, derived)[0] is agrees


def test_a_surprise_either_way_fails(ledger):
    with pytest.raises(UnexpectedVerdictError, match="Fig. 1.*differs unexpectedly"):
        ledger.value("Fig. 1", "q", "1.0", 1.1)
    with pytest.raises(UnexpectedVerdictError, match="difference was expected"):
        ledger.value("Fig. 1", "q", "1.0", 1.0, cause=Misprint("a slip"))
    with pytest.raises(UnexpectedVerdictError):
        ledger.claim("Fig. 1", "all rise", np.array([True, False]), "one falls")
    assert ledger.rows == []


def test_what_cannot_be_a_test_is_refused(ledger):
    for holds in ("yes", 1.0, np.array([], bool), None):
        with pytest.raises(fk.InputError, match="^holds"):
            ledger.claim("Fig. 1", "it rises", holds, "")
    with pytest.raises(fk.InputError, match="^printed"):
        ledger.value("Fig. 1", "q", 0.831, 0.831)
    with pytest.raises(fk.InputError, match="^computed"):
        ledger.value("Fig. 1", "q", "1", np.nan, cause=Misprint("a slip"))
    with pytest.raises(fk.InputError, match="^cause"):
        ledger.value("Fig. 1", "q", "1", 2, cause="a slip")
    with pytest.raises(fk.InputError, match="unknown function"):
        ledger.equation("Eq. (1)", "f", sp.Function("f")(x), x)
    plt.plot([0, 1])
    with pytest.raises(fk.InputError, match="no labelled line"):
        ledger.figure(1, "unlabelled")
    with pytest.raises(fk.InputError, match="^number"):
        ledger.figure("../1", "a path", sketch=True)


def test_record_and_files(ledger, tmp_path):
    printed = pd.DataFrame({"=1+1": ["-1.0", "2.0"]}, index=pd.Index(["@a", "b"], name="case"))
    computed = pd.DataFrame({"=1+1": [-1.01, 2.5]}, index=printed.index)
    for _ in range(2):  # as when a cell is run again
        ledger.table("I", "T", printed, computed, causes={("b", "=1+1"): ChangesResult("why")})
    plt.plot([0, 1], [-2, 3], label="=θ")
    ledger.figure(3, "A line")
    ledger.finish("A finding.")

    rows = read_record(tmp_path)["rows"]
    assert [row["verdict"] for row in rows] == ["agrees", "differs"]
    assert rows[1] == {
        "paper": "demo",
        "item": "Table I",
        "kind": "value",
        "what": "case = b, =1+1",
        "printed": "2.0",
        "computed": "2.500",
        "verdict": "differs",
        "note": "Changes a result: why",
    }

    def cells(name):
        return list(csv.reader((tmp_path / name).read_text("utf-8-sig").splitlines()))

    assert cells("table-I.csv")[0][1] == "'=1+1: printed"
    assert cells("table-I.csv")[1] == ["'@a", "-1.0", "-1.010", "agrees"]
    assert cells("figure-3.csv")[1] == ["1", "'=θ", "", "", "0", "-2"]


def test_the_numbers_shown_with_a_figure_tell_swapped_curves_apart():
    def numbers(first, second):
        figure, ax = plt.subplots()
        ax.plot([0, 1, 2], first, label="a")
        ax.plot([0, 1, 2], second, label="b")
        plt.close(figure)
        return digest(curves_of(figure))

    assert numbers([1, 2, 1e-17], [1, 3, 0]).equals(numbers([1, 2, -1e-16], [1, 3, 0]))
    assert not numbers([1, 2, 0], [1, 3, 0]).equals(numbers([1, 3, 0], [1, 2, 0]))
