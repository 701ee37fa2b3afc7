"""What must hold for every job, tried on seeded ones through the public API."""

from decimal import Decimal
from random import Random

import pytest

from tests import oracle
from tests.solver.black_box import random_job, solved, with_settings
from xlcut import InputError

STRIPS = {"2DSHC": "horizontal", "2DHC": "horizontal", "2DHI": "horizontal", "2DVC": "vertical", "2DVI": "vertical"}
FEATURES = ("prices", "limited", "short", "materials", "offcuts", "setup")
LENGTHS = ("width", "height", "kerf", "trim", "trim_left", "trim_right", "trim_top", "trim_bottom")


def seeds(count):
    return pytest.mark.parametrize("seed", range(count))


def any_job(seed, without=()):
    """Up to eight panels, in ones, dozens or thousands, with any mix of features."""
    random = Random(seed)
    features = tuple(name for name in FEATURES if random.random() < 0.3 and name not in without)
    return random_job(seed, (3, 8), random.choice([(1, 4), (1, 40), (500, 5000)]), (2, 10), features)


def heuristics_for(job):
    return [method for method, strips in STRIPS.items() if job["settings"]["first_cut"] in ("any", strips)]


def rank(job, method="best"):
    """More of the order cut, then less cost."""
    return oracle.outcome(job, solved(job, method))[:2]


def scaled(job, convert):
    def row(values):
        return {key: convert(value) if key in LENGTHS else value for key, value in values.items()}

    return {"settings": row(job["settings"])} | {key: list(map(row, job[key])) for key in ("sheets", "panels")}


@seeds(40)
def test_cg_and_best_cut_exactly_and_are_no_worse_than_any_heuristic(seed):
    job = any_job(seed)
    heuristics = [oracle.outcome(job, solved(job, method)) for method in heuristics_for(job)]
    for method in ("cg", "best"):
        plan = solved(job, method)
        ordered = [panel["quantity"] for panel in job["panels"]]
        assert all(made <= wanted for made, wanted in zip(oracle.produced(job, plan), ordered, strict=True))
        if "setup_cost" in job["settings"]:  # a heuristic can save set-ups by overcutting, which these two may not
            assert oracle.outcome(job, plan).uncut_area <= min(heuristics).uncut_area
        else:
            assert oracle.outcome(job, plan)[:2] <= min(heuristics)[:2]


@pytest.mark.parametrize(("method", "strips"), STRIPS.items())
def test_a_heuristic_whose_strips_are_forbidden_says_so(method, strips):
    job = with_settings(any_job(0), first_cut="vertical" if strips == "horizontal" else "horizontal")
    with pytest.raises(InputError, match=method):
        solved(job, method)


@seeds(60)
def test_allowing_rotation_never_makes_a_heuristic_worse(seed):
    job = any_job(seed)
    job["panels"] = [{key: value for key, value in panel.items() if key != "rotate"} for panel in job["panels"]]
    for method in heuristics_for(job):
        assert rank(with_settings(job, rotate=True), method) <= rank(with_settings(job, rotate=False), method)


def by_content(job, plan):
    """A plan without its row numbers."""

    def piece(placed):
        return sorted((placed | {"panel": sorted(job["panels"][placed["panel"]].items())}).items())

    return sorted(
        repr((job["sheets"][pattern["sheet"]], pattern["count"], sorted(map(repr, map(piece, pattern["pieces"])))))
        for pattern in plan["patterns"]
    )


@seeds(20)
def test_the_order_of_the_rows_does_not_change_the_plan(seed):
    job = any_job(seed)
    job["panels"] = list({(panel["width"], panel["height"]): panel for panel in job["panels"]}.values())
    shuffled = job | {key: Random(seed).sample(job[key], len(job[key])) for key in ("sheets", "panels")}
    assert by_content(shuffled, solved(shuffled)) == by_content(job, solved(job))


@seeds(10)
@pytest.mark.parametrize("method", ["cg", "best"])
def test_a_counted_budget_repeats_to_the_piece(seed, method):
    job = random_job(seed, (10, 14), (1, 6), (2, 8), ("prices",) if seed % 2 else ())
    assert solved(job, method) | {"seconds": 0} == solved(job, method) | {"seconds": 0}


@seeds(15)
def test_more_freedom_is_no_worse(seed):
    strict = random_job(seed, (4, 6), (1, 5), (3, 9), ("limited",) if seed % 3 == 0 else ())
    strict = with_settings(strict, stages=2, rotate=False, first_cut="horizontal")
    freer = [
        with_settings(strict, rotate=True),
        with_settings(strict, first_cut="any"),
        with_settings(strict, stages=3),
        with_settings(strict, stages="unlimited"),
        strict | {"sheets": [*strict["sheets"], {"width": 13, "height": 10}]},
    ]
    worst = rank(strict)
    for job in freer:
        assert rank(job) <= worst


@seeds(15)
@pytest.mark.parametrize(
    "convert",
    [
        pytest.param(lambda length: float(Decimal(str(length)) * Decimal("123.457")), id="decimals"),
        pytest.param(lambda length: length * 0.1, id="float products"),
        pytest.param(lambda length: length * 50 / 25.4, id="millimetres in inches"),
        pytest.param(lambda length: float(f"{length * 100 / 3:.14g}"), id="thirds to 14 digits"),
        pytest.param(lambda length: length * 2**0.5 * 100, id="no common grid"),
    ],
)
def test_the_unit_of_length_changes_nothing(seed, convert):
    """Small whole sizes fit exactly all the time, so a fit lost to rounding shows as a dearer plan."""
    job = random_job(seed, (3, 4), (1, 3), (2, 9), ("prices",))
    converted = scaled(job, convert)
    for method in (heuristics_for(job)[1], "best"):
        plain, noisy = solved(job, method), solved(converted, method)
        assert noisy["cost"] == plain["cost"]
        assert [row["panel"] for row in noisy["unmet"]] == [row["panel"] for row in plain["unmet"]]


@pytest.mark.parametrize("method", [*STRIPS, "cg", "best"])
def test_a_hair_too_wide_does_not_fit(method):
    job = {
        "settings": {"kerf": 3.2},
        "sheets": [{"width": 2003.2, "height": 400}],
        "panels": [{"width": 1000.00001, "height": 400, "quantity": 6}],
    }
    assert solved(job, method)["sheets_used"] == 6
    job["panels"][0]["width"] = 1000.0000000001
    assert solved(job, method)["sheets_used"] == 3


@pytest.mark.parametrize("method", [*STRIPS, "cg", "best"])
def test_a_hundred_million_pieces(method):
    panels = [{"width": 5, "height": 5, "quantity": 60_000_000}, {"width": 10, "height": 5, "quantity": 40_000_000}]
    plan = solved({"sheets": [{"width": 10, "height": 10}], "panels": panels}, method)
    assert (plan["sheets_used"], plan["waste"]) == (35_000_000, 0)


@pytest.mark.parametrize("method", [*STRIPS, "cg", "best"])
def test_an_order_of_nothing_needs_no_sheet(method):
    job = {"sheets": [{"width": 10, "height": 10}], "panels": [{"width": 50, "height": 5, "quantity": 0}]}
    plan = solved(job, method)
    assert (plan["patterns"], plan["unmet"], plan["cost"]) == ([], [], 0)


def test_at_equal_cost_less_area_wins_and_then_fewer_patterns():
    sheets = [{"width": 30, "height": 12, "cost": 7}, {"width": 20, "height": 10, "cost": 7}]
    panels = [{"width": 10, "height": 10, "quantity": 6}, {"width": 9, "height": 10, "quantity": 6}]
    plan = solved({"settings": {"kerf": 0.5}, "sheets": sheets, "panels": panels})
    assert (plan["cost"], plan["sheet_area"], len(plan["patterns"])) == (28, 1440, 2)
    sheets[0]["width"] = 21
    plan = solved({"settings": {"kerf": 0.5}, "sheets": sheets, "panels": panels})
    assert (plan["cost"], plan["sheet_area"], len(plan["patterns"])) == (42, 1200, 1)
