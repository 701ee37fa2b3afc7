from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcut.model.lengths import Grid, exact, number_text, plain


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        (7, 7),
        (10**30, 10**30),
        (np.int64(7), 7),
        (np.float64(0.3), Fraction(3, 10)),
        (0.1 + 0.2, Fraction(3, 10)),
        (563.9999999999991, 564),
        (1000 / 3, Fraction(1000, 3)),
        (3 / 25.4, Fraction(15, 127)),
        (22 + 1 / 64, Fraction(1409, 64)),
        (Decimal("18.25"), Fraction(73, 4)),
        (Fraction(1, 7), Fraction(1, 7)),
        (1000.00001, Fraction(100000001, 100000)),
    ],
)
def test_exact_gives_the_number_that_was_meant(value, meant):
    assert exact(value) == meant


@pytest.mark.parametrize("value", [True, None, "3", 1j, float("nan"), float("inf"), Decimal("NaN"), Decimal("1e999")])
def test_exact_refuses_what_is_no_finite_number(value):
    with pytest.raises(ValueError):
        exact(value)


@given(st.integers(1, 10**8), st.integers(0, 5), st.floats(-1e-13, 1e-13))
def test_noise_in_the_thirteenth_digit_is_removed(digits, decimals, noise):
    typed = Fraction(digits, 10**decimals)
    assert exact(float(typed) * (1 + noise)) == typed


@given(st.floats(1e-6, 1e9))
def test_exact_never_moves_a_number_by_more_than_noise(value):
    assert float(exact(value)) == pytest.approx(value, rel=1.1e-11, abs=0)


def test_plain_keeps_whole_numbers_whole():
    assert [repr(plain(value)) for value in (Fraction(6, 2), 4, Fraction(1, 4))] == ["3", "4", "0.25"]


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (1200, "1200"), (Fraction(16, 5), "3.2"), (1e-6, "0.000001"), (Fraction(2, 3), "0.666667")],
)
def test_number_text(value, text):
    assert number_text(value) == text


def test_the_grid_is_the_coarsest_that_holds_every_length():
    grid = Grid.of([Fraction(16, 5), Fraction(1, 8), Fraction(2440)])
    assert (grid.scale, grid.rounded) == (40, False)
    assert (grid.ticks(Fraction(16, 5)), grid.room(Fraction(2440))) == (128, 97_600)
    assert (grid.length(5), grid.number(5), repr(grid.number(80))) == (Fraction(1, 8), 0.125, "2")


@given(st.lists(st.floats(1, 1000), min_size=1, max_size=8))
def test_lengths_that_add_up_on_paper_fit_on_any_grid(floats):
    pieces, sheet = [exact(value) for value in floats], exact(sum(floats))
    grid = Grid.of([*pieces, sheet])
    assert sum(map(grid.ticks, pieces)) <= grid.room(sheet)
    assert grid.length(grid.room(sheet)) - sheet < Fraction(1, 10**6)


def test_ticks_fit_in_64_bits_whatever_is_typed():
    lengths = [Fraction(10**9), exact(2**0.5), exact(3**0.5)]
    grid = Grid.of(lengths)
    assert grid.rounded
    assert grid.room(lengths[0]) < 2**62
