"""Kinds of small job that cutting optimisers are known to get wrong. None may be overcut."""

from tests import oracle
from tests.solver.black_box import solved


def cut(sheets, panels, **settings):
    job = {
        "settings": {"stages": "unlimited"} | settings,
        "sheets": [dict(zip(("width", "height", "quantity"), row, strict=False)) for row in sheets],
        "panels": [dict(zip(("width", "height", "quantity"), row, strict=True)) for row in panels],
    }
    plan = solved(job)
    if not plan["unmet"]:
        assert oracle.produced(job, plan) == [quantity for _, _, quantity in panels]
    return plan


def pulled(plan):
    """Sheets used of each stock row, in a plan that cuts everything."""
    assert plan["unmet"] == []
    rows = {pattern["sheet"] for pattern in plan["patterns"]}
    return {row: sum(pattern["count"] for pattern in plan["patterns"] if pattern["sheet"] == row) for row in rows}


def test_there_is_no_kerf_after_the_last_piece():
    assert pulled(cut([(2108, 600)], [(700, 600, 3)], kerf=4)) == {0: 1}


def test_a_panel_the_size_of_the_sheet_needs_no_kerf():
    assert pulled(cut([(60, 60)], [(60, 60, 1)], kerf=1.5)) == {0: 1}


def test_a_batten_the_size_of_the_stock_needs_no_kerf():
    assert pulled(cut([(2100, 70)], [(2100, 70, 1)], kerf=4)) == {0: 1}


def test_strips_can_run_the_whole_length():
    assert pulled(cut([(120, 60)], [(120, 4.5, 5)], kerf=0.09375)) == {0: 1}


def test_full_length_strips_do_not_fit_a_trimmed_sheet_and_the_reason_is_the_trim():
    plan = cut([(120, 60)], [(120, 4.5, 5)], kerf=0.09375, trim=0.25)
    [unmet] = plan["unmet"]
    assert (plan["sheets_used"], unmet["quantity"]) == (0, 5)
    assert "fits only without the 0.25 trim" in unmet["reason"]


def test_an_exact_fit_survives_conversion_to_inches():
    panels = [(650 / 25.4, 420 / 25.4 * (1 + noise), 1) for noise in (2e-15, -1e-15)]
    assert pulled(cut([(1304 / 25.4, 420 / 25.4)], panels, kerf=4 / 25.4)) == {0: 1}


def test_many_slim_parts_fit_the_only_sheet():
    assert pulled(cut([(2500, 1250, 1)], [(790, 155, 12), (460, 105, 25)], kerf=3)) == {0: 1}


def test_one_part_is_cut_once_though_the_sheet_has_room_for_more():
    [pattern] = cut([(2500, 1250, 1)], [(600, 200, 1)], kerf=3)["patterns"]
    assert (pattern["count"], len(pattern["pieces"])) == (1, 1)


def test_a_pinwheel_would_fill_one_sheet_but_cannot_be_sawn():
    assert pulled(cut([(1200, 1200)], [(700, 500, 2), (500, 700, 2), (200, 200, 1)])) == {0: 2}


def test_parts_that_tile_a_large_sheet_only_as_a_pinwheel_take_a_small_one_too():
    plan = cut([(800, 800), (1200, 2400)], [(800, 800, 2), (400, 1600, 2), (400, 800, 1)])
    assert pulled(plan) == {0: 1, 1: 1}


def test_turning_is_not_used_where_it_would_spoil_a_perfect_fit():
    assert pulled(cut([(6, 10)], [(3, 5, 4)], rotate=True)) == {0: 1}


def test_a_panel_that_fits_only_turned_is_turned():
    [pattern] = cut([(300, 1200)], [(310, 90, 5)], rotate=True)["patterns"]
    assert pattern["count"] == 1
    assert all(piece["rotated"] for piece in pattern["pieces"])
    assert "fits only if turned" in cut([(300, 1200)], [(310, 90, 5)])["unmet"][0]["reason"]


def test_least_material_wins_over_fewest_sheets():
    assert pulled(cut([(5000, 80), (2000, 80)], [(4900, 80, 1), (1950, 80, 4)], kerf=4)) == {0: 1, 1: 4}
