"""A pattern is a cut tree: pieces, stacked side by side or one above the other, to any depth."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

Direction = Literal["horizontal", "vertical"]
HORIZONTAL: Direction = "horizontal"
VERTICAL: Direction = "vertical"


class Piece(NamedTuple):
    panel: int
    rotated: bool = False


class Stack(NamedTuple):
    """Parts that one stage of parallel cuts separates, each with how often it repeats.

    Horizontal cuts separate parts that lie from the bottom up, vertical cuts from left to right.
    Parts lie a kerf apart and are flush with the stack's bottom left corner.
    """

    cuts: Direction
    parts: tuple[tuple["Node", int], ...]


Node = Piece | Stack


def across(direction: Direction) -> Direction:
    return VERTICAL if direction == HORIZONTAL else HORIZONTAL


def stack(cuts: Direction, parts: Iterable[tuple[Node | None, int]]) -> Node | None:
    """The simplest tree for these parts: nothing empty, no stack of one, no stack inside one of its own direction."""
    merged: list[tuple[Node, int]] = []
    for part, repeat in parts:
        if part is None or repeat == 0:
            continue
        runs = [(part, repeat)]
        if isinstance(part, Stack) and part.cuts == cuts:
            runs = [(inner, times * repeat) for inner, times in part.parts]
        for node, times in runs:
            if merged and merged[-1][0] == node:
                times += merged.pop()[1]
            merged.append((node, times))
    if not merged:
        return None
    return merged[0][0] if len(merged) == 1 and merged[0][1] == 1 else Stack(cuts, tuple(merged))


def piece_counts(node: Node) -> Counter[int]:
    """Pieces of each panel in a tree."""
    counts: Counter[int] = Counter()
    pending = [(node, 1)]
    while pending:
        node, times = pending.pop()
        if isinstance(node, Piece):
            counts[node.panel] += times
        else:
            pending += [(part, times * repeat) for part, repeat in node.parts]
    return counts


def stages_used(node: Node, first_cut: str = "any") -> int:
    """Stages that a tree takes. A first stage in the other direction counts even where it only trims."""
    if isinstance(node, Piece):
        return 0
    skipped = first_cut not in ("any", node.cuts)
    return skipped + 1 + max(stages_used(part, across(node.cuts)) for part, _ in node.parts)


@dataclass(frozen=True)
class Pattern:
    """`count` sheets of the job's stock row `sheet`, each cut as `tree` says."""

    sheet: int
    count: int
    tree: Node

    @cached_property
    def panels(self) -> dict[int, int]:
        """Pieces of each panel on one sheet, by panel index."""
        return dict(sorted(piece_counts(self.tree).items()))
