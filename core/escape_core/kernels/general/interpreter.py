"""The pass that runs a program at each vertex: nested loops, and vectors pushed along edges."""

from enum import IntEnum

from escape_core.kernels.general.common import uniform
from escape_core.kernels.general.pushing import Push, push
from escape_core.kernels.general.vectors import (
    Program,
    Vectors,
    add_at_slots,
    add_at_vertices,
    base,
    clear,
    dot,
    multiply,
    reduced,
    set_unit,
    total,
    volume,
)
from escape_core.kernels.jit import helper, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.records import Ranked

WIDTH = 9
"""An instruction is its code, where it writes, and up to seven arguments."""
_STEPS_EACH = 12
"""What an instruction costs beside its own steps."""
_TRIAL_TURNS = 4


class Code(IntEnum):
    """Vector 0 is the vertex at which the program runs, and scalar 0 is the number 1."""

    LOOP = 0  # the vector to go through, the instruction after its NEXT
    NEXT = 1  # its LOOP
    PUSH = 2  # as in `Push`, but with a loop to stay below, or -1, as its limit
    TIMES = 3  # two vectors
    WEIGH = 4  # vector, table of vertex weights
    SUM = 5  # scalar to multiply by, vector
    DOT = 6  # scalar to multiply by, two vectors
    ADD = 7  # scalar, whole factor
    ADD_AT_VERTICES = 8  # scalar, whole factor, vector
    ADD_AT_SLOTS = 9  # scalar, whole factor, two vectors


@helper
def _execute(g: Ranked, p: Program, w: Vectors, at: int, share: float) -> float:
    """Carry out an instruction other than a loop's. Returns its steps."""
    code, out = p.instructions[at], p.instructions[at + 1]
    a, b, c, d = (
        p.instructions[at + 2],
        p.instructions[at + 3],
        p.instructions[at + 4],
        p.instructions[at + 5],
    )
    if code == Code.PUSH:
        below = p.instructions[at + 6]
        limit = p.vertices if below < 0 else w.limit[below] - 1
        job = Push(out, a, b, c, d, limit, p.instructions[at + 7], p.instructions[at + 8])
        return push(p, w, job, share)
    if code == Code.TIMES:
        a, b = (a, b) if w.size[a] <= w.size[b] else (b, a)
        clear(p, w, out, min(w.limit[a], w.limit[b]))
        return 2 * multiply(p, w, out, a, w.values, base(p, b))
    if code == Code.WEIGH:
        clear(p, w, out, w.limit[a])
        return 2 * multiply(p, w, out, a, p.vertex_weights, b * p.vertices)
    scale = w.scalars[a]
    if code == Code.SUM:
        w.scalars[out] = reduced(p, scale * total(p, w, b))
        return w.size[b]
    if code == Code.DOT:
        b, c = (b, c) if w.size[b] <= w.size[c] else (c, b)
        w.scalars[out] = reduced(p, scale * dot(p, w, b, c))
        return w.size[b]
    scale = reduced(p, scale * b)
    if scale == 0:
        return 0
    if code == Code.ADD:
        w.results[out] = reduced(p, w.results[out] + scale)
        return 0
    if code == Code.ADD_AT_VERTICES:
        return add_at_vertices(p, w, out, c, scale)
    return add_at_slots(p, w, out, c, d, scale, g.mirror)


@helper
def _skip_turns(p: Program, w: Vectors, loop: int, over: int) -> float:
    """Move a trial's loop on to a member that is drawn by its degree, since hubs cost the most.

    Returns how many members that one stands for.
    """
    stride = volume(p, w, over) / _TRIAL_TURNS
    while w.position[loop] < w.size[over]:
        v = w.members[base(p, over) + w.position[loop]]
        chance = min((p.start[v + 1] - p.start[v]) / stride, 1.0) if stride else 1.0
        w.due[loop] -= chance
        if w.due[loop] < 0:
            w.due[loop] += 1
            return 1 / chance
        w.position[loop] += 1
    return 1.0


@kernel
def run_program(ranked: Ranked, program: Program, work: Vectors, first: int, stop: int) -> None:
    """In a trial each loop takes only a few of its turns, and their steps stand for the rest."""
    g, p, w = unchecked(ranked), unchecked(program), unchecked(work)
    trial = len(program.trial_roots) > 0
    for root in range(first, stop):
        set_unit(p, w, 0, p.trial_roots[root] if trial else root)
        for index in range(p.indexes):
            w.index_debt[index] = 0
        here, share = 0, 1.0
        while here < p.length:
            code = p.instructions[here * WIDTH]
            if code > Code.NEXT:
                steps = _execute(g, p, w, here * WIDTH, share) + _STEPS_EACH
                if trial:
                    p.trial_steps[root * p.length + here] += share * steps
                here += 1
                continue
            loop = here if code == Code.LOOP else p.instructions[here * WIDTH + 2]
            unit, over = p.instructions[loop * WIDTH + 1], p.instructions[loop * WIDTH + 2]
            w.position[loop] = 0 if code == Code.LOOP else w.position[loop] + 1
            if trial:
                if code == Code.LOOP:
                    w.share[loop], w.due[loop] = share, uniform(root + w.size[over])
                share = w.share[loop] * _skip_turns(p, w, loop, over)
                p.trial_steps[root * p.length + loop] += share * _STEPS_EACH
            if w.position[loop] < w.size[over] and not w.halt[0]:
                set_unit(p, w, unit, w.members[base(p, over) + w.position[loop]])
                here = loop + 1
            else:
                here = p.instructions[loop * WIDTH + 3]
