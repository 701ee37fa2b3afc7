"""A stable argsort for the kernels. Numba's own takes seconds to compile."""

import numpy as np

from xlcut.solver.kernels import inner
from xlcut.solver.problem import Floats, Ints


@inner
def rising_order(keys: Floats, count: int) -> Ints:
    """The places of keys[:count] from least to greatest, by merging runs of doubling length."""
    order, merged = np.empty(count, np.int64), np.empty(count, np.int64)
    for at in range(count):
        order[at] = at
    run = 1
    while run < count:
        for start in range(0, count, 2 * run):
            left, right = start, min(start + run, count)
            middle, end = right, min(start + 2 * run, count)
            for at in range(start, end):
                if right == end or (left < middle and keys[order[left]] <= keys[order[right]]):
                    merged[at] = order[left]
                    left += 1
                else:
                    merged[at] = order[right]
                    right += 1
        order, merged, run = merged, order, 2 * run
    return order
