"""The checks on what users pass in."""

import math
from fractions import Fraction

import numpy as np
import pytest

from finkit.inputs import InputError, broadcast, call, choice, number, scalar, whole


def test_numbers_come_back_as_floats_or_read_only_copies():
    for value in (2, np.float32(2), np.array(2), Fraction(4, 2)):
        assert type(number("a", value)) is type(scalar("a", value)) is float
    given = np.array([1.0, 2.0])
    checked = number("a", given)
    given[0] = 5
    assert checked.tolist() == [1, 2] and not checked.flags.writeable


@pytest.mark.parametrize(
    "value",
    [None, "1", True, [True], 1j, [], [[1], [1, 2]], {1}, math.nan, math.inf, 0, [1, -1], 1e-40]
    + [10**400, np.ma.array([1, 2], mask=[0, 1])],
    ids=lambda value: repr(value)[:20],
)
def test_number_refuses(value):
    with pytest.raises(InputError, match="^size must be"):
        number("size", value, "m")


def test_scalar_and_whole():
    assert whole("n", 3.0, 1, 5) == 3
    for check in (lambda: whole("n", 2.5, 1, 5), lambda: scalar("n", 0, 0, above=True)):
        with pytest.raises(InputError, match="^n must be"):
            check()


def test_choice_forgives_and_suggests():
    assert choice("a", " Two-Words", ["two_words"]) == "two_words"
    assert choice("a", "Other", ["one"], {"other": "one"}) == "one"
    with pytest.raises(InputError, match="Did you mean 'one'"):
        choice("a", "onr", ["one"])
    with pytest.raises(InputError, match=r"got \['one'\]"):
        choice("a", ["one"], {"one": 1})


def test_broadcast_names_the_arrays_and_limits_their_size():
    assert broadcast({"a": (2, 1), "b": (3,), "c": ()}) == (2, 3)
    with pytest.raises(InputError, match=r"a has shape \(2,\), b has shape \(3,\)"):
        broadcast({"a": (2,), "b": (3,)})
    with pytest.raises(InputError, match="at most 50,000,000"):
        broadcast({"a": (10**5, 1), "b": (10**5,)})


@pytest.mark.parametrize("f", [np.exp, math.exp, lambda x: math.exp(x) if x else 1])
def test_call_takes_functions_of_arrays_or_of_numbers(f):
    x = np.array([[0.0, 1.0], [2.0, 3.0]])
    assert call("f", f, "", 0, x=x) == pytest.approx(np.exp(x))


@pytest.mark.parametrize("f", [lambda x: None, lambda x: [1, 2], lambda x: 1 / x, lambda: 1])
def test_call_refuses(f):
    with pytest.raises(InputError, match=r"^f\(x\) must"):
        call("f", f, "", 0, x=np.arange(3.0))
