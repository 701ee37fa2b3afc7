"""When to stop: by the clock, or by a count of work so that a result can be repeated to the piece."""

import time
from collections.abc import Callable


class Budget:
    """Seconds to spend. A `counted` budget never reads the clock: it runs down by the estimates given to `spend`."""

    def __init__(self, seconds: float, counted: bool, stopped: Callable[[], bool], parent: "Budget | None" = None):
        self.seconds = seconds
        self.counted = counted
        self._stopped = stopped
        self._parent = parent
        self._start = time.perf_counter()
        self._work = 0.0

    @property
    def spent(self) -> float:
        return self._work if self.counted else time.perf_counter() - self._start

    @property
    def left(self) -> float:
        own = 0.0 if self._stopped() else max(self.seconds - self.spent, 0.0)
        return min(own, self._parent.left) if self._parent else own

    @property
    def over(self) -> bool:
        return self.left <= 0

    def spend(self, seconds: float) -> None:
        self._work += seconds
        if self._parent:
            self._parent.spend(seconds)

    def part(self, share: float = 1.0, most: float = float("inf"), until: Callable[[], bool] = bool) -> "Budget":
        """A share of what is left, which also ends once `until()` holds."""
        return Budget(min(self.left * share, most), self.counted, until, self)
