"""Ruin and recreate over cut trees, under simulated annealing.

The sheets in use must cost no more than a limit, and pieces that find no place wait outside. Each step takes a
few subtrees out, puts the waiting pieces back where they fit best, and is kept or undone by its change in

    energy = area of the waiting pieces - GATHER * sum(used area ** 2 / sheet area).

The second term gathers free space onto few sheets. Trees have no fixed cuts: a strip grows when a deeper piece
joins it.

Each sheet has two rows in the arrays. A step works on the spare one, so undoing it is a flip.
"""

import numpy as np

from xlcut.solver.kernels import kernel, tight
from xlcut.solver.problem import Floats, Ints

# A row's fields: tokens, bin (-1: not in use), slots, and the largest width and height that a slot takes.
TOKENS, BIN, SLOTS, WIDEST, TALLEST = range(5)
# A slot's fields after the width and height it takes: the token it joins, the axis it joins along, the room
# along and across that costs no growth, and the lengths by which growth across and along are multiplied.
AT, AXIS, ALONG, ACROSS, BEHIND, BESIDE = range(2, 8)
# Scratch per token: two sides, two of room, two of room without growth, then these.
START, DEPTH, STAGE, PARENT, SPAN = range(6, 11)
GATHER = 1.0
MOST_RUINED = 2.5  # sheets in one step
MOST_TAKEN = 5  # pieces to take from each, before rounding up to whole subtrees
SWAPS = 0.4  # the share of steps that exchange two strips, and take out only what then sticks out
BLUR = 0.4  # of the order in which pieces go back
SNUG = 0.5  # how much room left along a slot counts against it, beside room wasted across it
BLINK = 0.03  # the chance of overlooking a slot


@tight
def _fits(row: int, tokens: Ints, rows: Ints, items: Ints, bins: Ints, rules: Ints, scratch: Ints) -> bool:
    """Measure every subtree of a sheet, and say whether the whole keeps to its sheet and its stages."""
    count, bin = rows[row, TOKENS], rows[row, BIN]
    for at in range(count):
        token = tokens[row, at]
        if token >= 0:
            scratch[at, 0], scratch[at, 1] = items[token >> 1, token & 1], items[token >> 1, 1 - (token & 1)]
            scratch[at, START], scratch[at, DEPTH] = at, 0
        else:
            axis, right = -1 - token, at - 1
            left = scratch[right, START] - 1
            scratch[at, axis] = scratch[left, axis] + scratch[right, axis]
            scratch[at, 1 - axis] = max(scratch[left, 1 - axis], scratch[right, 1 - axis])
            scratch[at, START] = scratch[left, START]
            scratch[at, DEPTH] = max(
                scratch[left, DEPTH] + (tokens[row, left] != token),
                scratch[right, DEPTH] + (tokens[row, right] != token),
            )
    root = count - 1
    depth = scratch[root, DEPTH] + (rules[1] >= 0 and tokens[row, root] != -1 - rules[1])
    return scratch[root, 0] <= bins[bin, 0] and scratch[root, 1] <= bins[bin, 1] and depth <= rules[0]


@tight
def _survey(
    row: int, tokens: Ints, rows: Ints, slots: Ints, items: Ints, bins: Ints, rules: Ints, scratch: Ints
) -> None:
    """List where a piece could join one sheet's tree. `rules` holds stages, first axis or -1, and least sides."""
    count, bin, stages, first = rows[row, TOKENS], rows[row, BIN], rules[0], rules[1]
    rows[row, SLOTS] = rows[row, WIDEST] = rows[row, TALLEST] = 0
    if count == 0:
        return
    _fits(row, tokens, rows, items, bins, rules, scratch)
    root = count - 1
    for axis in range(2):
        scratch[root, 2 + axis] = scratch[root, 4 + axis] = bins[bin, axis]
    scratch[root, STAGE], scratch[root, PARENT], scratch[root, SPAN] = int(first >= 0), first, 0
    found = 0
    for at in range(root, -1, -1):
        token, parent = tokens[row, at], scratch[at, PARENT]
        for axis in range(2):
            if axis == parent and at != root:
                continue
            along, across = scratch[at, 2 + axis] - scratch[at, axis], scratch[at, 3 - axis]
            depth = scratch[at, STAGE] - (axis == parent) + scratch[at, DEPTH] + (token != -1 - axis)
            if along >= rules[2 + axis] and depth <= stages:
                slots[row, found, axis], slots[row, found, 1 - axis] = along, across
                slots[row, found, AT], slots[row, found, AXIS] = at, axis
                slots[row, found, ALONG] = scratch[at, 4 + axis] - scratch[at, axis]
                slots[row, found, ACROSS] = scratch[at, 1 - axis]
                slots[row, found, BEHIND] = scratch[at, axis]
                slots[row, found, BESIDE] = max(scratch[at, SPAN] - scratch[at, 1 - axis], 0)
                rows[row, WIDEST] = max(rows[row, WIDEST], slots[row, found, 0])
                rows[row, TALLEST] = max(rows[row, TALLEST], slots[row, found, 1])
                found += 1
        if token < 0:
            axis = -1 - token
            for child in (at - 1, scratch[at - 1, START] - 1):
                scratch[child, 2 + axis] = scratch[at, 2 + axis] - scratch[at, axis] + scratch[child, axis]
                scratch[child, 3 - axis] = scratch[at, 3 - axis]
                scratch[child, 4 + axis], scratch[child, 5 - axis] = scratch[child, axis], scratch[at, 5 - axis]
                scratch[child, STAGE], scratch[child, PARENT] = scratch[at, STAGE] + (axis != parent), axis
                scratch[child, SPAN] = (
                    max(scratch[at, SPAN], scratch[at, axis]) if axis == parent else scratch[at, axis]
                )
    rows[row, SLOTS] = found


@tight
def _take_out(row: int, at: int, tokens: Ints, rows: Ints, used: Floats, area: Floats, out: Ints, waiting: int) -> int:
    """Move the subtree that ends at token `at` to the waiting pieces, and return how many wait."""
    count = rows[row, TOKENS]
    start, wanted = at + 1, 1
    while wanted:
        start -= 1
        if tokens[row, start] >= 0:
            out[waiting] = tokens[row, start] >> 1
            used[row] -= area[out[waiting]]
            waiting, wanted = waiting + 1, wanted - 1
        else:
            wanted += 1
    end, above = start, 0  # `above` counts the trees stacked on the removed one, until its join is passed
    for later in range(at + 1, count):
        token = tokens[row, later]
        if above >= 0 and token < 0 and above <= 1:
            above = -1
            continue
        if above >= 0:
            above += 1 if token >= 0 else -1
        tokens[row, end] = token
        end += 1
    rows[row, TOKENS] = end
    if end == 0:
        rows[row, BIN], used[row] = -1, 0.0
    return waiting


@tight
def _strip(row: int, tokens: Ints, rows: Ints) -> tuple[int, int]:
    """The first and last token of a random part of a sheet's first stage."""
    end = rows[row, TOKENS] - 1
    join, aim, start = tokens[row, end], int(np.random.random() * (end + 1)), 0
    while tokens[row, end] == join < 0:
        second, wanted = end, 1
        while wanted:
            second -= 1
            wanted += -1 if tokens[row, second] >= 0 else 1
        start, end = (second, end - 1) if aim >= second else (start, second - 1)
    return start, end


@tight
def _swap_strips(first: int, second: int, tokens: Ints, rows: Ints, used: Floats, area: Floats) -> None:
    """Exchange a strip between two rows. Their spare rows still hold the same trees."""
    start, end = _strip(first, tokens, rows)
    other_start, other_end = _strip(second, tokens, rows)
    for row, source in ((first, second ^ 1), (second, first ^ 1)):
        count = start
        for at in range(other_start, other_end + 1):
            tokens[row, count] = tokens[source, at]
            count += 1
        for at in range(end + 1, rows[row, TOKENS]):
            tokens[row, count] = tokens[row ^ 1, at]
            count += 1
        rows[row, TOKENS], used[row] = count, 0.0
        for at in range(count):
            used[row] += area[tokens[row, at] >> 1] if tokens[row, at] >= 0 else 0.0
        start, end, other_start, other_end = other_start, other_end, start, end


@tight
def _touch(sheet: int, live: Ints, touched: Ints, tokens: Ints, rows: Ints, used: Floats) -> int:
    """Switch a sheet to its spare row, once per step, and return that row. touched[0] counts the sheets after it."""
    for at in range(1, touched[0] + 1):
        if touched[at] == sheet:
            return live[sheet]
    touched[0] += 1
    touched[touched[0]] = sheet
    old, new = live[sheet], live[sheet] ^ 1
    for at in range(rows[old, TOKENS]):
        tokens[new, at] = tokens[old, at]
    rows[new, TOKENS], rows[new, BIN], used[new], live[sheet] = rows[old, TOKENS], rows[old, BIN], used[old], new
    return new


@tight
def _draw_sheet(live: Ints, rows: Ints, used: Floats, room: Floats) -> int:
    """A random sheet, most likely one in use, with a leaning to the emptier."""
    sheet, rival = int(np.random.random() * len(live)), int(np.random.random() * len(live))
    for _ in range(8):
        if rows[live[sheet], BIN] < 0:
            sheet = int(np.random.random() * len(live))
    mine, theirs = live[sheet], live[rival]
    emptier = used[theirs] * room[rows[mine, BIN]] < used[mine] * room[rows[theirs, BIN]]
    return rival if rows[theirs, BIN] >= 0 and emptier and np.random.random() < 0.5 else sheet


@tight
def _best_slot(item: int, items: Ints, bins: Ints, live: Ints, rows: Ints, slots: Ints, snug: float) -> int:
    """The slot that wastes least, as (sheet * slots per row + slot) * 2 + turned, or -1. A few are overlooked."""
    best, least = -1, np.inf
    for turned in range(1 + items[item, 2]):
        width, height = items[item, turned], items[item, 1 - turned]
        for sheet in range(len(live)):
            row = live[sheet]
            if width > rows[row, WIDEST] or height > rows[row, TALLEST] or bins[rows[row, BIN], 2] != items[item, 3]:
                continue
            for slot in range(rows[row, SLOTS]):
                if width > slots[row, slot, 0] or height > slots[row, slot, 1]:
                    continue
                along, across = (height, width) if slots[row, slot, AXIS] else (width, height)
                spare, beyond = float(slots[row, slot, ACROSS] - across), float(slots[row, slot, ALONG] - along)
                waste = spare * along if spare >= 0 else -spare * slots[row, slot, BEHIND]
                waste += snug * beyond * slots[row, slot, ACROSS] if beyond >= 0 else -beyond * slots[row, slot, BESIDE]
                if waste < least and np.random.random() > BLINK:
                    best, least = (sheet * slots.shape[1] + slot) * 2 + turned, waste
    return best


@tight
def _new_bin(item: int, items: Ints, bins: Ints, cost: Floats, stock: Ints, money: float) -> int:
    """A random bin that is in stock, affordable and holds the item, as bin * 2 + turned, or -1."""
    chosen, choices = -1, 0
    for bin in range(len(bins)):
        if cost[bin] <= money and bins[bin, 2] == items[item, 3] and stock[bins[bin, 3]] > 0:
            for turned in range(1 + items[item, 2]):
                if items[item, turned] <= bins[bin, 0] and items[item, 1 - turned] <= bins[bin, 1]:
                    choices += 1
                    if np.random.random() * choices < 1:
                        chosen = 2 * bin + turned
    return chosen


@kernel
def anneal(
    steps: int,
    seed: int,
    heat: float,
    limit: float,
    record: float,
    items: Ints,
    area: Floats,
    bins: Ints,
    cost: Floats,
    room: Floats,
    stock: Ints,
    rules: Ints,
    live: Ints,
    tokens: Ints,
    rows: Ints,
    slots: Ints,
    used: Floats,
    out: Ints,
    tally: Ints,
    scratch: Ints,
) -> bool:
    """Search for up to `steps` steps; stop with True once the waiting area is below `record`.

    `items` holds width, height, whether it turns and group; `bins` width, height, group and stock row.
    out[:tally[0]] are the waiting pieces, and tally[1] counts work. A negative `record` only gathers free space:
    no step may leave a piece waiting.
    """
    np.random.seed(seed)
    sheets, trial, keys = len(live), np.empty_like(out), np.empty(len(out))
    touched, spent = np.zeros(sheets + 1, np.int64), 0.0
    for sheet in range(sheets):
        _survey(live[sheet], tokens, rows, slots, items, bins, rules, scratch)
        spent += cost[rows[live[sheet], BIN]] if rows[live[sheet], BIN] >= 0 else 0.0
    for _ in range(steps):
        touched[0], waiting, before, spending = 0, tally[0], 0.0, spent
        for at in range(waiting):
            trial[at] = out[at]
            before += area[out[at]]

        swap = np.random.random() < SWAPS
        for _ in range(2 if swap else 1 + int(np.random.random() * MOST_RUINED)):
            sheet = _draw_sheet(live, rows, used, room)
            if rows[live[sheet], BIN] >= 0:
                _touch(sheet, live, touched, tokens, rows, used)
        if swap and touched[0] == 2:
            first, second = live[touched[1]], live[touched[2]]
            if bins[rows[first, BIN], 2] == bins[rows[second, BIN], 2]:
                _swap_strips(first, second, tokens, rows, used, area)
        for turn in range(1, touched[0] + 1):
            row = live[touched[turn]]
            bin, goal = rows[row, BIN], waiting + (0 if swap else 1 + int(np.random.random() * MOST_TAKEN))
            while rows[row, TOKENS] and (
                waiting < goal or (swap and not _fits(row, tokens, rows, items, bins, rules, scratch))
            ):
                at = int(np.random.random() * rows[row, TOKENS])
                waiting = _take_out(row, at, tokens, rows, used, area, trial, waiting)
            if rows[row, TOKENS] == 0:
                spending -= cost[bin]
                stock[bins[bin, 3]] += 1
            _survey(row, tokens, rows, slots, items, bins, rules, scratch)
            tally[1] += 4 * rows[row, TOKENS]

        style, blur = np.random.random(), np.random.random() * BLUR
        for at in range(waiting):  # an insertion sort, largest first by one of several measures
            item = trial[at]
            key = area[item] if style < 0.5 else items[item, 1] if style < 0.75 else items[item, 0]
            key *= 1 + blur * np.random.random()
            place = at
            while place and keys[place - 1] < key:
                keys[place], trial[place] = keys[place - 1], trial[place - 1]
                place -= 1
            keys[place], trial[place] = key, item

        allowed = before - heat * np.log(np.random.random() + 1e-300)
        snug, still, after, refused = np.random.random() * SNUG, 0, 0.0, -1
        for at in range(waiting):
            item = trial[at]
            choice = -1 if item == refused else _best_slot(item, items, bins, live, rows, slots, snug)
            tally[1] += sheets * (1 + items[item, 2])
            if choice >= 0:
                sheet, slot = divmod(choice >> 1, slots.shape[1])
                join, axis = slots[live[sheet], slot, AT], slots[live[sheet], slot, AXIS]
                row = _touch(sheet, live, touched, tokens, rows, used)
                for later in range(rows[row, TOKENS] - 1, join, -1):
                    tokens[row, later + 2] = tokens[row, later]
                tokens[row, join + 1], tokens[row, join + 2] = 2 * item + (choice & 1), -1 - axis
                rows[row, TOKENS] += 2
            else:
                choice, sheet = _new_bin(item, items, bins, cost, stock, limit - spending), 0
                while choice >= 0 and sheet < sheets and rows[live[sheet], BIN] >= 0:
                    sheet += 1
                if choice < 0 or sheet == sheets:
                    trial[still], refused = item, item
                    still, after = still + 1, after + area[item]
                    if after > allowed + 0.5 * before:  # gathering could hardly make up for it
                        after = np.inf
                        break
                    continue
                row = _touch(sheet, live, touched, tokens, rows, used)
                tokens[row, 0], rows[row, TOKENS], rows[row, BIN] = 2 * item + (choice & 1), 1, choice >> 1
                spending += cost[choice >> 1]
                stock[bins[choice >> 1, 3]] -= 1
            used[row] += area[item]
            _survey(row, tokens, rows, slots, items, bins, rules, scratch)
            tally[1] += 4 * rows[row, TOKENS]

        short = after
        for at in range(1, touched[0] + 1):
            new = live[touched[at]]
            for row, sign in ((new, -1.0), (new ^ 1, 1.0)):
                if rows[row, BIN] >= 0:
                    after += sign * GATHER * used[row] ** 2 / room[rows[row, BIN]]
        if short < record or (after < allowed and (record >= 0 or still == 0)):
            tally[0], spent = still, spending
            for at in range(still):
                out[at] = trial[at]
            if short < record:
                return True
        else:
            for at in range(1, touched[0] + 1):
                new = live[touched[at]]
                for row, change in ((new, 1), (new ^ 1, -1)):
                    if rows[row, BIN] >= 0:
                        stock[bins[rows[row, BIN], 3]] += change
                live[touched[at]] = new ^ 1
    return False
