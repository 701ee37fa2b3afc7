"""The most valuable guillotine pattern, by dynamic programming over stages.

A *block* is a piece or a cut tree. One stage lays blocks along an axis. Taking them by rising size across it,

    front_c(length) = max(front_c(length - block.length) + block.worth)  over blocks no wider than c,

and each state that is new at some c is a block for the next stage, whose axis is the other one. With two stages
this is Gilmore and Gomory's best strip per depth, then best stack of strips. A front holds only the lengths at
which the worth rises, so the time does not depend on the unit of length.

Two things make the result a heuristic, and clear METER[EXACT]: thinning a front of more than `resolution`
states, and refusing states that hold more of an item than its cap.
"""

import numpy as np

from xlcut.solver.kernels import inner, kernel, tight
from xlcut.solver.kernels.sorting import rising_order
from xlcut.solver.problem import Floats, Ints

# A node's fields after its two sides. A piece has its token in FIRST and -1 in SECOND; a join has two nodes,
# with SECOND = 2 * node + axis.
FIRST, SECOND = 2, 3
# The meter's fields. WORDS is the length of a node's piece counters.
NODES, WORK, MOST_WORK, EXACT, FAILED, THIN, WORDS = range(7)
MOST_WORDS = 24
TIE = 1e-14


@tight
def _add_block(
    front: Ints,
    gain: Floats,
    states: int,
    block: int,
    axis: int,
    room: int,
    resolution: int,
    node: Ints,
    worth: Floats,
    counts: Ints,
    masks: Ints,
    meter: Ints,
) -> int:
    """Merge any number of copies of a block into a front, and return its new size.

    front[0], front[1] and gain[0] hold each state's length, node and worth; the other rows are scratch.
    """
    length, value, words = node[block, axis], worth[block], meter[WORDS]
    size = 1
    while size < states and front[0, size] < length:
        size += 1
    olds = states - size
    for old in range(olds):
        front[2, old], front[3, old], gain[1, old] = front[0, size + old], front[1, size + old], gain[0, size + old]
    nodes, most_nodes = meter[NODES], min(len(node), len(counts) // max(words, 1))
    thin, per_bucket = meter[THIN], resolution / room
    old = base = steps = 0
    while True:
        steps += 1
        end = front[0, base] + length if base < size else room + 1
        if old < olds and front[2, old] <= end:
            end, total, state = front[2, old], gain[1, old], front[3, old]
            old += 1
            if total <= gain[0, size - 1] + TIE:
                continue
        elif end <= room:
            total, state = gain[0, base] + value, front[1, base]
            base += 1
            if total <= gain[0, size - 1] + TIE:
                continue
            if state < 0:
                state = block
            elif nodes == most_nodes:
                meter[FAILED] = 1
                continue
            else:
                over = 0
                for word in range(words):
                    both = counts[state * words + word] + counts[block * words + word]
                    counts[nodes * words + word] = both
                    over |= (both + masks[0, word]) & masks[1, word]
                if over:
                    continue
                node[nodes, axis], node[nodes, 1 - axis] = end, max(node[state, 1 - axis], node[block, 1 - axis])
                node[nodes, FIRST], node[nodes, SECOND], worth[nodes] = state, 2 * block + axis, total
                state = nodes
                nodes += 1
        else:
            break
        last = front[0, size - 1]
        if last == end or (thin and size > 1 and int(last * per_bucket) == int(end * per_bucket)):
            size -= 1
            base = min(base, size)
        front[0, size], front[1, size], gain[0, size] = end, state, total
        size += 1
        if size > resolution:
            thin = 1
    meter[WORK] += steps + 8 + (nodes - meter[NODES]) * (2 + words)
    meter[NODES], meter[THIN] = nodes, thin
    if meter[WORK] > meter[MOST_WORK]:
        meter[FAILED] = 1
    return size


@tight
def _state_within(front: Ints, states: int, length: int) -> int:
    low, high = 0, states
    while high - low > 1:
        middle = (low + high) // 2
        if front[0, middle] <= length:
            low = middle
        else:
            high = middle
    return low


@inner
def _pieces(
    items: Ints, value: Floats, room: Ints, node: Ints, worth: Floats, counts: Ints, masks: Ints, meter: Ints
) -> int:
    """Make a node for each way an item can lie, and a bit-field counter for each item whose cap can be reached.

    Adding masks[0] to a counter sets its bit in masks[1] exactly when it exceeds the cap.
    """
    place = np.empty(len(items), np.int64)
    words, bit = 0, 63
    for item in range(len(items)):
        place[item] = -1
        cap = items[item, 3]
        if value[item] > 0 and 0 < cap <= (room[0] / items[item, 0]) * (room[1] / items[item, 1]) - 1:
            bits = 1
            while cap >> bits:
                bits += 1
            if bit + bits >= 63:
                if words == MOST_WORDS:
                    break  # the rest go unchecked; their surplus is dropped when the tokens are written
                masks[0, words] = masks[1, words] = bit = 0
                words += 1
            place[item] = 64 * (words - 1) + bit
            masks[0, words - 1] |= ((1 << bits) - 1 - cap) << bit
            masks[1, words - 1] |= 1 << (bit + bits)
            bit += bits + 1
    else:
        item = len(items)
    for rest in range(item, len(items)):
        place[rest] = -1
    nodes = 0
    for item in range(len(items)):
        for turned in range(1 + items[item, 2]):
            width, height = items[item, turned], items[item, 1 - turned]
            if value[item] > 0 and items[item, 3] > 0 and width <= room[0] and height <= room[1]:
                node[nodes, 0], node[nodes, 1], worth[nodes] = width, height, value[item]
                node[nodes, FIRST], node[nodes, SECOND] = 2 * item + turned, -1
                for word in range(words):
                    counts[nodes * words + word] = 0
                if place[item] >= 0:
                    counts[nodes * words + place[item] // 64] = 1 << place[item] % 64
                nodes += 1
    meter[NODES], meter[WORDS] = nodes, words
    return nodes


@inner
def _best_trees(
    items: Ints,
    value: Floats,
    rooms: Ints,
    stages: int,
    first_axis: int,
    resolution: int,
    node: Ints,
    worth: Floats,
    counts: Ints,
    meter: Ints,
) -> Ints:
    """The best tree's node for each room, or -1. Rooms come by rising size across `first_axis`."""
    room, roots = np.zeros(2, np.int64), np.empty(len(rooms), np.int64)
    for at in range(len(rooms)):
        room[0], room[1], roots[at] = max(room[0], rooms[at, 0]), max(room[1], rooms[at, 1]), -1
    masks = np.empty((2, MOST_WORDS), np.int64)
    pieces = _pieces(items, value, room, node, worth, counts, masks, meter)
    capped = meter[WORDS] > 0
    front, gain = np.empty((4, 2 * resolution + 8), np.int64), np.empty((2, 2 * resolution + 8))
    blocks, count = np.empty(pieces, np.int64), pieces
    for at in range(pieces):
        blocks[at] = at
    stage, checksum = stages, -1.0
    while count and not meter[FAILED]:
        axis = first_axis if stage % 2 else 1 - first_axis
        across, keys = np.empty(count, np.int64), np.empty(count)
        for at in range(count):
            across[at] = keys[at] = node[blocks[at], 1 - axis]
        order = rising_order(keys, count)
        distinct = 1
        for at in range(1, count):
            distinct += across[order[at]] != across[order[at - 1]]
        step = room[1 - axis] // resolution + 1 if distinct > resolution and stage > 1 else 1
        made = np.empty(min(len(node), min(distinct, resolution + 1) * front.shape[1]) + pieces, np.int64)
        front[0, 0], front[1, 0], gain[0, 0], meter[THIN] = 0, -1, 0.0, 0
        states, total, done, unread = np.int64(1), 0, 0, 0
        for at in range(count):
            block = blocks[order[at]]
            best = gain[0, _state_within(front, states, node[block, axis])]
            # Under caps a lesser block may be the only one that can join the others.
            if worth[block] > best + TIE or (capped and (block < pieces or stage == 1)):
                states = _add_block(
                    front, gain, states, block, axis, room[axis], resolution, node, worth, counts, masks, meter
                )
            if meter[FAILED]:
                break
            following = across[order[at + 1]] if at + 1 < count else room[1 - axis] + step
            if stage == 1:
                while unread < len(rooms) and rooms[unread, 1 - axis] < following:
                    if rooms[unread, 1 - axis] >= across[order[at]]:
                        roots[unread] = front[1, _state_within(front, states, rooms[unread, axis])]
                    unread += 1
            elif following // step > across[order[at]] // step:
                previous = -1
                # Only the best strip for each room matters to the first stage.
                for stop in range(len(rooms) if stage == 2 else states):
                    state = front[1, _state_within(front, states, rooms[stop, axis]) if stage == 2 else stop]
                    repeated = state == previous or (capped and stage > 2 and state < pieces)
                    if state >= 0 and not repeated and node[state, 1 - axis] > done:
                        made[total], previous = state, state
                        total += 1
                done = across[order[at]]
                meter[WORK] += len(rooms) if stage == 2 else states
        meter[WORK] += 30 * count
        if meter[THIN] or step > 1 or capped or meter[FAILED]:
            meter[EXACT] = 0
        if stage == 1:
            break
        for piece in range(pieces if capped and stage > 2 else 0):
            made[total] = piece
            total += 1
        blocks, count, before, checksum = made, total, checksum, 0.0
        for at in range(count):
            checksum += 1 + worth[blocks[at]] + node[blocks[at], 0] / room[0] + node[blocks[at], 1] / room[1]
        # A stage that changes no block shows that no later one would.
        stage = min(stage - 1, 2) if abs(checksum - before) < 1e-14 * checksum else stage - 1
    return roots


@inner
def _write_tree(root: int, node: Ints, left: Ints, tokens: Ints, end: int, last: int) -> int:
    """Write a tree's tokens from `end` on, with at most left[item] of each item, and return the new end."""
    pending = [root]  # a node to visit, or -1 - axis: join the two results before
    present = [False][:0]
    visits = 0
    while pending:
        entry = pending.pop()
        if entry < 0:
            second = present.pop()
            if present[-1] and second:
                tokens[end] = entry
                end += 1
            present[-1] = present[-1] or second
        elif end + len(pending) >= last or visits > 8 * len(tokens):
            present.append(False)
        elif node[entry, SECOND] < 0:
            item = node[entry, FIRST] >> 1
            present.append(left[item] > 0)
            if left[item] > 0:
                left[item] -= 1
                tokens[end] = node[entry, FIRST]
                end += 1
        else:
            pending.append(-1 - (node[entry, SECOND] & 1))
            pending.append(node[entry, SECOND] >> 1)
            pending.append(node[entry, FIRST])
        visits += 1
    return end


@kernel
def best_patterns(
    items: Ints,
    value: Floats,
    most: Ints,
    rooms: Ints,
    stages: int,
    axis: int,
    resolution: int,
    node: Ints,
    worth: Floats,
    counts: Ints,
    meter: Ints,
    tokens: Ints,
    ends: Ints,
    best: Floats,
) -> None:
    """For each room, the best worth and that pattern's tokens, with at most most[item] of an item written.

    `items` holds width, height, whether it turns, and the cap that the search keeps to.
    """
    roots = _best_trees(items, value, rooms, stages, axis, resolution, node, worth, counts, meter)
    end = np.int64(0)
    for at in range(len(rooms)):
        best[at] = worth[roots[at]] if roots[at] >= 0 else 0.0
        if roots[at] >= 0:
            end = _write_tree(roots[at], node, most.copy(), tokens, end, len(tokens) - 1)
        ends[at] = end


@kernel
def fill_by_strips(
    items: Ints,
    value: Floats,
    room: Ints,
    stages: int,
    axis: int,
    resolution: int,
    noise: float,
    seed: int,
    node: Ints,
    worth: Floats,
    counts: Ints,
    meter: Ints,
    tokens: Ints,
) -> int:
    """A good pattern within the caps for room[0], as tokens; returns their number.

    The best strips of all depths tend to want the same few items, so one pass stacks them badly. Here the
    densest strip of each pass is kept, its pieces are taken off the caps, and the rest is solved again.
    """
    np.random.seed(seed)
    items, room, left = items.copy(), room.copy(), np.empty(len(items), np.int64)
    half = len(tokens) // 2  # the best pattern lies before this, the kept strips after it
    end, best, best_end = half, 0.0, 0
    least_step = room[0, axis] // 12
    while True:
        root = _best_trees(items, value, room, stages, axis, resolution, node, worth, counts, meter)[0]
        if root < 0:
            return best_end
        for item in range(len(items)):
            left[item] = items[item, 3]
        whole = _write_tree(root, node, left, tokens, end, len(tokens) - 2)
        if half < end < whole:
            tokens[whole] = -1 - axis
            whole += 1
        total = 0.0
        for at in range(half, whole):
            total += value[tokens[at] >> 1] if tokens[at] >= 0 else 0.0
        if total > best:
            best, best_end = total, whole - half
            for at in range(best_end):
                tokens[at] = tokens[half + at]
        if not meter[WORDS]:
            return best_end

        strips = [root]
        while node[strips[-1], SECOND] >= 0 and node[strips[-1], SECOND] & 1 == axis:
            chain = strips.pop()
            strips.append(node[chain, SECOND] >> 1)
            strips.append(node[chain, FIRST])
        for item in range(len(items)):
            left[item] = items[item, 3]
        goal = room[0, axis] - least_step
        while strips and room[0, axis] >= goal:
            densest, density = 0, -1.0
            for at in range(len(strips)):
                score = worth[strips[at]] / node[strips[at], axis] * (1 + noise * np.random.random())
                if score > density:
                    densest, density = at, score
            strip = strips[densest]
            strips[densest] = strips[-1]
            strips.pop()
            after = _write_tree(strip, node, left, tokens, end, len(tokens) - 2)
            if half < end < after:
                tokens[after] = -1 - axis
                after += 1
            end = after
            room[0, axis] -= node[strip, axis]
        for item in range(len(items)):
            items[item, 3] = left[item]
