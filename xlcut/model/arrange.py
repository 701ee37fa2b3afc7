"""Put a pattern's pieces in the order that is easiest to saw and that leaves the best offcuts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from xlcut.model.job import Job
from xlcut.model.layout import Box, Layout
from xlcut.model.parts import Divider
from xlcut.model.pattern import HORIZONTAL, VERTICAL, Direction, Node, Pattern, Piece, Stack, across, stack, stages_used


def arrange(job: Job, pattern: Pattern) -> Pattern:
    """The same pieces on the same sheets, within the job's stages and first cut.

    Trees that differ only in the order of their parts come out equal. Where the job keeps offcuts, the
    pieces are also regrouped, and turned where they may be, if that leaves fewer and larger ones.
    """
    layout = Layout(job)
    tree = _tidy(layout, pattern.tree, deepest_first=True).node
    if job.settings.keeps_offcuts:
        tree = _best_for_offcuts(Divider(layout), pattern.sheet, tree)
    return replace(pattern, tree=tree)


class _Tidy(NamedTuple):
    size: tuple[int, int]
    rank: tuple[Any, ...]  # orders trees of one size, since a Piece and a Stack cannot be compared
    node: Node
    parts: list[tuple["_Tidy", int]]


def _tidy(layout: Layout, node: Node, deepest_first: bool = False) -> _Tidy:
    """Equal parts side by side, in falling order of depth (so the fence only closes in) or else of length."""
    if isinstance(node, Piece):
        size = layout.size(node)
        piece = Piece(node.panel) if size[0] == size[1] else node
        return _Tidy(size, (0, piece), piece, [])
    found: dict[Node, tuple[_Tidy, int]] = {}
    for child, repeat in node.parts:
        part = _tidy(layout, child, deepest_first and len(node.parts) == repeat == 1)
        if len(node.parts) == repeat == 1:
            return part
        for inner, times in part.parts if part.parts and part.node[0] == node.cuts else ((part, 1),):
            before = found.get(inner.node)
            found[inner.node] = (inner, times * repeat + (before[1] if before else 0))
    flat = node.cuts == HORIZONTAL
    first = flat == deepest_first
    parts = sorted(found.values(), key=lambda run: (-run[0].size[first], -run[0].size[not first], run[0].rank))
    depth = sum([(part.size[flat] + layout.kerf) * repeat for part, repeat in parts]) - layout.kerf
    length = max([part.size[not flat] for part, _ in parts])
    rank = (1, node.cuts, [(part.rank, -repeat) for part, repeat in parts])
    tree = Stack(node.cuts, tuple([(part.node, repeat) for part, repeat in parts]))
    return _Tidy((length, depth) if flat else (depth, length), rank, tree, parts)


def _best_for_offcuts(divider: Divider, sheet: int, tree: Node) -> Node:
    layout = divider.layout
    room, first_cut = layout.usable(sheet), layout.job.settings.first_cut
    pieces = _blocks(tree, levels=None)
    free = (room.width + layout.kerf) * (room.height + layout.kerf)
    for piece, count in pieces.items():
        width, height = layout.size(piece)
        free -= (width + layout.kerf) * (height + layout.kerf) * count
    if free < divider.least_offcut_area:
        return tree
    best, most, seen = tree, divider.divide(sheet, tree, foresight=1).worth, {tree}
    for other in _regroupings(divider, room, tree, pieces):
        if other not in seen and stages_used(other, first_cut) <= divider.stages:
            seen.add(other)
            worth = divider.divide(sheet, other, foresight=1).worth
            if worth > most * (1 + 1e-9):
                best, most = other, worth
    # The quick look ranks them; the full one, which the saw will follow, has the last word.
    return best if best is tree or divider.divide(sheet, best).worth > divider.divide(sheet, tree).worth else tree


def _blocks(tree: Node, levels: int | None) -> Counter[Node]:
    """What a tree falls into after so many levels of cuts, or after all of them."""
    blocks: Counter[Node] = Counter()
    pending = [(tree, 1, 0)]
    while pending:
        node, count, level = pending.pop()
        if isinstance(node, Piece) or level == levels:
            blocks[node] += count
        else:
            pending += [(part, count * repeat, level + 1) for part, repeat in node.parts]
    return blocks


def _regroupings(divider: Divider, room: Box, tree: Node, pieces: Counter[Node]) -> Iterator[Node]:
    """Other trees for the same pieces that fit the sheet."""
    layout = divider.layout
    first_cut = layout.job.settings.first_cut
    yield _tidy(layout, tree).node
    trials = []
    if isinstance(tree, Stack) and (blocks := _blocks(tree, levels=2)) != pieces:
        trials.append((tree.cuts, blocks))
    choices = [pieces]
    for upright in (False, True):
        if (turned := _turned(layout, room, pieces, upright)) not in choices:
            choices.append(turned)
    trials += [(way, each) for way in (HORIZONTAL, VERTICAL) if first_cut in ("any", way) for each in choices]
    for direction, blocks in trials:
        if (shelved := _shelve(layout, room, direction, blocks, in_columns=divider.stages > 2)) is not None:
            yield _tidy(layout, shelved, deepest_first=True).node


def _turned(layout: Layout, room: Box, pieces: Counter[Node], upright: bool) -> Counter[Node]:
    """The pieces with all that may turn standing upright, or lying flat."""
    turned: Counter[Node] = Counter()
    for piece, count in pieces.items():
        assert isinstance(piece, Piece)
        width, height = layout.size(piece)
        wrong_way = width > height if upright else height > width
        if wrong_way and layout.job.may_turn(piece.panel) and height <= room.width and width <= room.height:
            piece = Piece(piece.panel, not piece.rotated)
        turned[piece] += count
    return turned


class _Strips(NamedTuple):
    """Equal strips that are being filled."""

    copies: int
    depth: int
    left: int
    runs: tuple[tuple[Node | None, int], ...]


def _shelve(layout: Layout, room: Box, direction: Direction, blocks: Counter[Node], in_columns: bool) -> Node | None:
    """Strips filled by first fit, deepest blocks first; None if they overflow. Every size here includes a kerf."""
    flat, kerf = direction == HORIZONTAL, layout.kerf
    span, free = (room.width + kerf, room.height + kerf) if flat else (room.height + kerf, room.width + kerf)
    sized = [(layout.size(block), block, count) for block, count in blocks.items()]
    sized.sort(key=lambda row: (-row[0][flat], -row[0][not flat]))
    strips: list[_Strips] = []
    for size, block, count in sized:
        depth, length = size[flat] + kerf, size[not flat] + kerf
        index = 0
        while count:
            if index == len(strips):
                copies = -(-count // (span // length))
                free -= copies * depth
                if free < 0:
                    return None
                strips.append(_Strips(copies, depth, span, ()))
            if strips[index].left >= length:
                high = strips[index].depth // depth if in_columns else 1
                filled, count = _fill(strips[index], direction, block, count, length, high)
                strips[index : index + 1] = filled
            index += 1
    return stack(direction, [(stack(across(direction), strip.runs), strip.copies) for strip in strips])


def _fill(
    strips: _Strips, direction: Direction, block: Node, count: int, length: int, high: int
) -> tuple[list[_Strips], int]:
    """Put blocks into equal strips, in columns `high` blocks high. Returns the strips and the blocks left over."""
    each = strips.left // length * high
    full = min(count // each, strips.copies)
    some = count - full * each if full < strips.copies else 0
    filled = []
    for copies, blocks in ((full, each), (int(some > 0), some), (strips.copies - full - (some > 0), 0)):
        if copies:
            columns, odd = divmod(blocks, high)
            runs = ((block if high == 1 else stack(direction, [(block, high)]), columns),)
            last = ((stack(direction, [(block, odd)]), 1),) if odd else ()
            left = strips.left - (columns + (odd > 0)) * length
            filled.append(_Strips(copies, strips.depth, left, (*strips.runs, *runs, *last)))
    return filled, count - full * each - some
