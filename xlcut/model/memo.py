"""Answers that are worked out once and kept with the job or plan that they belong to."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

Owner = TypeVar("Owner")
Answer = TypeVar("Answer")


def kept_with_argument(function: Callable[[Owner], Answer]) -> Callable[[Owner], Answer]:
    """Like `cached_property`, for a function. `functools.cache` would hash a whole plan and keep it alive."""
    key = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def cached(owner: Owner) -> Answer:
        if key not in vars(owner):
            vars(owner)[key] = function(owner)
        return vars(owner)[key]

    return cached
