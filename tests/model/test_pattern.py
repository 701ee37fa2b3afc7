import pytest

from xlcut.model import Job, Panel, Pattern, Settings, Sheet
from xlcut.model.layout import Layout
from xlcut.model.pattern import HORIZONTAL, VERTICAL, Piece, Stack, stack, stages_used

A, B = Piece(0), Piece(1)
STRIP = Stack(VERTICAL, ((A, 2), (B, 1)))
STRIPS = Stack(HORIZONTAL, ((STRIP, 2), (Piece(1, rotated=True), 1)))


def test_a_stack_of_nothing_is_nothing_and_of_one_part_is_that_part():
    assert stack(VERTICAL, [(None, 3), (A, 0)]) is None
    assert stack(VERTICAL, [(None, 3), (A, 1)]) == A
    assert stack(HORIZONTAL, [(STRIP, 1)]) == STRIP


def test_equal_neighbours_merge():
    assert stack(VERTICAL, [(A, 1), (B, 0), (A, 1), (B, 1)]) == STRIP


def test_a_stack_inside_one_of_its_own_direction_is_flattened():
    assert stack(VERTICAL, [(STRIP, 3), (B, 1)]) == Stack(VERTICAL, ((A, 6), (B, 4)))


def test_pieces_are_counted_through_every_repeat():
    assert Pattern(0, 5, STRIPS).panels == {0: 4, 1: 3}
    assert Pattern(0, 1, Stack(HORIZONTAL, ((STRIP, 10**9),))).panels == {0: 2 * 10**9, 1: 10**9}


@pytest.mark.parametrize(
    ("tree", "first_cut", "stages"),
    [
        (A, "vertical", 0),
        (STRIP, "any", 1),
        (STRIP, "horizontal", 2),
        (STRIPS, "any", 2),
        (STRIPS, "horizontal", 2),
        (STRIPS, "vertical", 3),
        (Stack(VERTICAL, ((STRIPS, 1), (A, 1))), "any", 3),
    ],
)
def test_stages_used(tree, first_cut, stages):
    assert stages_used(tree, first_cut) == stages


def test_pieces_lie_a_kerf_apart_from_the_trimmed_corner():
    settings = Settings(kerf=1, trim=2, trim_left=5, rotate=True)
    layout = Layout(Job([Sheet(60, 60)], [Panel(10, 8, 4), Panel(6, 4, 3)], settings))
    assert layout.usable(0) == (5, 2, 53, 56)
    assert layout.size(STRIPS) == (28, 24)
    assert [placed.box for placed in layout.pieces(Pattern(0, 1, STRIPS))] == [
        *[(5, 2, 10, 8), (16, 2, 10, 8), (27, 2, 6, 4)],
        *[(5, 11, 10, 8), (16, 11, 10, 8), (27, 11, 6, 4)],
        (5, 20, 4, 6),
    ]
