import copy
import itertools
import re

import pytest

from finkit.homework import Homework
from finkit.homework.draws import Case, Given
from finkit.homework.marking import Design, Number, offered
from finkit.homework.problems import PROBLEMS
from tests.homework.worked import IDS, case, functions, run, worked

pytestmark = pytest.mark.filterwarnings("error::finkit.ModelWarning")
DESIGNS = [name for name, problem in PROBLEMS.items() if isinstance(problem, Design)]


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name not in DESIGNS])
def test_worked_solutions_pass_and_slips_draw_their_hints(name):
    problem, seen = PROBLEMS[name], set()
    for student in IDS if problem.ranges else IDS[:1]:
        answers, given = worked(name, student), case(name, student)
        for label, part in problem.parts.items():
            if type(part) is not Number and student != IDS[0]:
                continue  # a formula is the same for everyone
            cases = part.cases(given)
            for one in cases:
                part.right(one)  # outside the check, which would hide a ModelWarning
            assert part.judge(answers[label], given)[0], student
            for hint, values in offered(part, cases).items():
                ok, line = part.compare(values, cases)
                assert not ok and hint in line, student
                seen.add((label, hint))
    assert seen >= {(label, hint) for label, part in problem.parts.items() for hint in part.slips}


def chosen(problem, answers):
    return {symbol: answers[label] for label, (symbol, _) in problem.sizes.items()}


@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_is_feasible_and_has_little_to_spare(name):
    problem = PROBLEMS[name]
    for student in IDS:
        answers, given = worked(name, student), case(name, student)
        ratios = problem.limits(given.but(**chosen(problem, answers)))
        heat = next(ratio for limit, ratio in ratios.items() if "sheds" in limit)
        assert 1.01 < heat < 1.15 and min(ratios.values()) > 1 - 1e-9, student
        if student in IDS[:10]:
            Homework(student).grade(name, answers)
            for label, factor in itertools.product(problem.sizes, (0.3, 3)):
                [(ok, _)] = problem.judge(answers | {label: factor * answers[label]}, given)
                assert ok is False, (student, label, factor)


@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_is_feasible_at_every_corner_of_its_ranges(name):
    corner = copy.copy(PROBLEMS[name])
    span = r"([\d.]+):([\d.]+):[\d.]+"
    template = re.sub(span, "{}", corner.ranges)
    for values in itertools.product(*re.findall(span, corner.ranges)):
        corner.ranges = template.format(*values)
        rows = corner.rows()
        answers = run(name, functions() | {name: Given(name, rows)})
        assert corner.judge(answers, Case(rows))[0][0], rows


def test_another_good_design_passes():
    answers = worked("stud", "ada")
    other = {"D_stud": 1.05 * answers["D_stud"], "L_stud": answers["L_stud"] / 1.11}
    Homework("ada").grade("stud", other)
