"""Answers that are worked out once and kept with the plan that they belong to."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from xlcut.model.plan import Plan

Answer = TypeVar("Answer")


def once_per_plan(function: Callable[[Plan], Answer]) -> Callable[[Plan], Answer]:
    """Like `cached_property`, for a function. `functools.cache` would hash the whole plan and keep it alive."""
    key = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def cached(plan: Plan) -> Answer:
        if key not in vars(plan):
            vars(plan)[key] = function(plan)
        return vars(plan)[key]

    return cached
