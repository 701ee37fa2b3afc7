"""The oracle judges the solver, so it is tested on cases that can be worked out on paper."""

import pytest

from tests import oracle


def job_of(sheets, panels, **settings):
    return {
        "sheets": [dict(zip(("width", "height", "quantity", "cost"), row, strict=False)) for row in sheets],
        "panels": [dict(zip(("width", "height", "quantity"), row, strict=True)) for row in panels],
        "settings": settings,
    }


def pattern_of(job, *corners):
    pieces = [
        {"panel": row, "x": x, "y": y, "rotated": False} | {key: job["panels"][row][key] for key in ("width", "height")}
        for row, x, y in corners
    ]
    return {"sheet": 0, "count": 1, "pieces": pieces}


PINWHEEL = [(3, 2, 2), (2, 3, 2), (1, 1, 1)]  # fills 5 x 5, but not with edge-to-edge cuts
TALL_AND_TWO_FLAT = [(2, 4, 1), (3, 2, 2)]  # fills 5 x 4, with a vertical first cut


@pytest.mark.parametrize(
    ("job", "expected"),
    [
        (job_of([(5, 5)], PINWHEEL, stages="unlimited"), (0, 50, 50)),
        (job_of([(5, 4)], TALL_AND_TWO_FLAT), (0, 20, 20)),
        (job_of([(5, 4)], TALL_AND_TWO_FLAT, first_cut="horizontal"), (0, 40, 40)),
        (job_of([(5, 4)], TALL_AND_TWO_FLAT, first_cut="horizontal", stages=3), (0, 20, 20)),
        (job_of([(9, 2)], [(4, 2, 2)], kerf=1), (0, 18, 18)),
        (job_of([(9, 2)], [(4, 2, 2)], kerf=1, trim_left=0.5), (0, 36, 36)),
        (job_of([(9, 2)], [(2, 4, 2)]), (16, 0, 0)),
        (job_of([(9, 2)], [(2, 4, 2)], rotate=True), (0, 18, 18)),
        (job_of([(4, 1, None, 3), (2, 1, 1, 1)], [(2, 1, 5)]), (0, 7, 10)),
        (job_of([(10, 1, 1)], [(6, 1, 1), (5, 1, 2)]), (6, 10, 10)),
        (job_of([(2, 1)], [(1, 1, 5)], setup_cost=1), (0, 8, 6)),
        (job_of([(2, 1)], [(1, 1, 5)], setup_cost=9), (0, 19, 10)),
    ],
)
def test_optimum(job, expected):
    assert oracle.optimum(job) == expected


def test_overcut_can_save_a_set_up():
    assert oracle.optimum(job_of([(2, 1)], [(1, 1, 5)], setup_cost=9), overcut=True).cost == 15


@pytest.mark.parametrize(
    ("job", "corners", "complaint"),
    [
        (job_of([(5, 5)], PINWHEEL, stages=9), [(0, 0, 0), (1, 3, 0), (0, 2, 3), (1, 0, 2)], "cannot be sawn"),
        (job_of([(9, 2)], [(4, 2, 2)]), [(0, 0, 0), (0, 3, 0)], "cannot be sawn"),
        (job_of([(9, 2)], [(4, 2, 2)], kerf=1), [(0, 0, 0), (0, 4.9, 0)], "cannot be sawn"),
        (job_of([(9, 2)], [(4, 2, 2)], trim_right=1), [(0, 5, 0)], "outside"),
        (job_of([(5, 4)], TALL_AND_TWO_FLAT, first_cut="horizontal"), [(0, 0, 0), (1, 2, 0), (1, 2, 2)], "stages"),
    ],
)
def test_a_pattern_that_cannot_be_cut_is_refused(job, corners, complaint):
    with pytest.raises(AssertionError, match=complaint):
        oracle.check_pattern(job, pattern_of(job, *corners))


@pytest.mark.parametrize(
    "lie",
    [{"waste": 1}, {"cost": 19}, {"sheets_used": 2}, {"lower_bound": 21}, {"lower_bound": 19}, {"patterns": []}],
)
def test_a_plan_that_misreports_itself_is_refused(lie):
    job = job_of([(5, 4)], TALL_AND_TWO_FLAT)
    plan = {"sheets_used": 1, "sheet_area": 20, "waste": 0, "cost": 20, "lower_bound": 20, "optimal": True, "unmet": []}
    plan["patterns"] = [pattern_of(job, (0, 0, 0), (1, 2, 0), (1, 2, 2))]
    oracle.check(job, plan)
    with pytest.raises(AssertionError):
        oracle.check(job, plan | lie)
