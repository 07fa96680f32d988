"""Sorting listed copies by the codes of their values."""

from escape_core.kernels.jit import Array, helper, kernel

_MIX = 0x2545F4914F6CDD1D


@kernel
def find_slots(start: Array, row: Array, copies: Array, links: Array, slots: Array) -> None:
    """Each copy's slot for each link, which is a pair of its columns and a number to add."""
    for i in range(len(copies)):
        for j in range(len(links)):
            u, v = copies[i, links[j, 0]], copies[i, links[j, 1]]
            first, length = start[u], start[u + 1] - start[u]
            while length > 1:
                half = length >> 1
                first += half if row[first + half] <= v else 0
                length -= half
            slots[i, j] = first + links[j, 2]


@helper
def _keep_only_likeness(codes: Array, forms: Array, at: int) -> None:
    """Number the codes from 0, as they first appear."""
    used = 0
    for j in range(len(codes)):
        first = 0
        while codes[first] != codes[j]:
            first += 1
        forms[at, j] = used if first == j else forms[at, first]
        used += first == j


@kernel
def number_forms(
    items: Array,
    codes: Array,
    alike: bool,
    table: Array,
    forms: Array,
    used: int,
    spare: Array,
    numbers: Array,
) -> int:
    """Give each row of items the number of its codes among `forms`, adding those that are new.

    `table` holds those numbers by hash, or -1; its length is a power of two, and it is never
    full. Returns how many forms there now are.
    """
    width, mask = items.shape[1], len(table) - 1
    for i in range(len(items)):
        if alike:
            for j in range(width):
                spare[j] = codes[items[i, j]]
            _keep_only_likeness(spare, forms, used)
        else:
            for j in range(width):
                forms[used, j] = codes[items[i, j]]
        mixed = 0
        for j in range(width):
            mixed = (mixed + forms[used, j] + 1) * _MIX
        at = mixed >> 32 & mask
        while table[at] >= 0:
            differs = 0
            for j in range(width):
                differs |= forms[table[at], j] ^ forms[used, j]
            if not differs:
                break
            at = at + 1 & mask
        if table[at] < 0:
            table[at] = used
            used += 1
        numbers[i] = table[at]
    return used


@kernel
def least_forms(
    forms: Array, moves: Array, alike: bool, spare: Array, least: Array, turns: Array
) -> None:
    """The least that each form becomes under some move, and that move's number.

    `least` has one more row than `forms`, to work in.
    """
    width, trial = forms.shape[1], len(forms)
    for i in range(len(forms)):
        for turn in range(len(moves)):
            if turn and not alike and forms[i, moves[turn, 0]] > least[i, 0]:
                continue
            for j in range(width):
                least[trial, j] = spare[j] = forms[i, moves[turn, j]]
            if alike:
                _keep_only_likeness(spare, least, trial)
            j = 0
            while j < width - 1 and least[trial, j] == least[i, j]:
                j += 1
            if turn == 0 or least[trial, j] < least[i, j]:
                turns[i] = turn
                for j in range(width):
                    least[i, j] = least[trial, j]
