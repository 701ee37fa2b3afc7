"""The rules for each kind of field in a job, applied while a frozen row is being made."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Self

from xlcut.model.errors import Fault, InputError
from xlcut.model.lengths import exact, number_text

SMALLEST_LENGTH = Fraction(1, 10**6)
LARGEST_LENGTH = 10**9
LARGEST_AMOUNT = 10**18


def label(value: Any) -> str:
    """A name or material as text. The number 18.0 is "18", so that it matches the text."""
    if value is None or isinstance(value, str):
        return (value or "").strip()
    return number_text(exact(value))


class Fields:
    """Sets the fields of `owner`, then raises every fault at once. A fault's `cell` is the field's name."""

    def __init__(self, owner: object) -> None:
        self._owner = owner
        self._faults: list[Fault] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if kind is None and self._faults:
            raise InputError(self._faults)

    def keep(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self._owner, name, value)

    def _set(self, values: dict[str, Any], convert: Callable[[Any], Any], wanted: str, optional: bool = False) -> None:
        for name, value in values.items():
            try:
                self.keep(**{name: None if optional and value is None else convert(value)})
            except (ValueError, TypeError):
                problem = "is missing" if value is None else f"cannot be {_shown(value)}"
                self._faults.append(Fault(f"{name} {problem}.", f"Give {wanted}.", cell=name))

    def size(self, **values: Any) -> None:
        wanted = f"a number above 0, from {number_text(SMALLEST_LENGTH)} to {LARGEST_LENGTH:,}"
        self._set(values, lambda value: _within(value, SMALLEST_LENGTH, LARGEST_LENGTH), wanted)

    def margin(self, optional: bool = False, **values: Any) -> None:
        self._set(values, lambda value: _within(value, 0, LARGEST_LENGTH), "a length of 0 or more", optional)

    def amount(self, optional: bool = False, **values: Any) -> None:
        self._set(values, lambda value: _within(value, 0, LARGEST_AMOUNT), "a number of 0 or more", optional)

    def count(self, optional: bool = False, **values: Any) -> None:
        self._set(values, lambda value: _whole(value, 0), "a whole number of 0 or more", optional)

    def seconds(self, **values: Any) -> None:
        self._set(values, lambda value: float(_within(value, SMALLEST_LENGTH, 10**6)), "a number of seconds above 0")

    def stages(self, **values: Any) -> None:
        def convert(value: Any) -> int | str:
            return _one_of(value, ["unlimited"]) if isinstance(value, str) else _whole(value, 2)

        self._set(values, convert, 'a whole number of 2 or more, or "unlimited"')

    def choice(self, options: Sequence[str], **values: Any) -> None:
        self._set(values, lambda value: _one_of(value, options), "one of " + ", ".join(options))

    def flag(self, optional: bool = False, **values: Any) -> None:
        self._set(values, lambda value: _instance(value, bool), "true or false", optional)

    def text(self, **values: Any) -> None:
        self._set(values, label, "text or a number")

    def instance(self, kind: type, **values: Any) -> None:
        self._set(values, lambda value: _instance(value, kind), f"a {kind.__name__}")

    def rows(self, kind: type, **values: Iterable[Any]) -> None:
        self._set(values, lambda rows: tuple(_instance(row, kind) for row in rows), f"a list of {kind.__name__}")


def _shown(value: Any) -> str:
    if isinstance(value, int | Fraction) and not -LARGEST_AMOUNT <= value <= LARGEST_AMOUNT:
        return "so large"
    text = number_text(value) if isinstance(value, Fraction) else repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 40 else text[:39] + "…"


def _within(value: Any, low: Fraction | int, high: int) -> Fraction:
    number = exact(value)
    if not low <= number <= high:
        raise ValueError
    return number


def _whole(value: Any, low: int) -> int:
    number = _within(value, low, LARGEST_AMOUNT)
    if number.denominator != 1:
        raise ValueError
    return int(number)


def _one_of(value: Any, options: Sequence[str]) -> str:
    for option in options:
        if option.casefold() == str(value).strip().casefold():
            return option
    raise ValueError


def _instance(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value
