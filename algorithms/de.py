"""Differential evolution: Storn and Price, J. Global Optim. 11:341, 1997."""

from typing import Annotated

import numpy as np
from annotated_types import Interval

from problems._simd import Floats, clamp, helper, is_index, kernel, lanes, where

from ._run import Run, stream_of
from ._steps import Share, Weight, keep_better
from ._stream import Indices, State, below, draw, uniforms


def de(
    run: Run,
    cr: Share = 0.2,
    f_min: Weight = 0.2,
    f_max: Weight = 0.8,
    differences: Annotated[int, Interval(ge=1, le=2)] = 1,
) -> None:
    """DE/rand/`differences`/bin, a generation at a time.

    F is drawn for each trial from U(`f_min`, `f_max`). The default `cr` is that of Yarpiz's code.
    A trial is clipped to the box, and replaces its parent only if it is strictly better.
    """
    stream, lower, upper = stream_of(run), run.lower, run.upper
    x = stream.uniform(lower, upper)
    values = run.evaluate(x)
    trial, rows = np.empty_like(x), np.empty(2 + 2 * differences, dtype=np.int64)
    for _ in run.iterations():
        _breed(x, trial, rows, cr, f_min, f_max, lower, upper, stream.state)
        keep_better(x, values, trial, run.evaluate(trial))


@kernel
def _breed(
    x: Floats,
    trial: Floats,
    rows: Indices,
    cr: float,
    f_min: float,
    f_max: float,
    lower: Floats,
    upper: Floats,
    state: State,
) -> None:
    u = uniforms(state, x)
    for i in range(len(x)):
        rows[0] = i
        _draw_distinct(rows, len(x), state)
        f, forced = f_min + (f_max - f_min) * draw(state), below(state, x.shape[1])
        for j in lanes(x.shape[1]):
            difference = x[rows[2], j] - x[rows[3], j]
            if len(rows) > 4:
                difference += x[rows[4], j] - x[rows[5], j]
            mutant = clamp(x[rows[1], j] + f * difference, lower[j], upper[j])
            trial[i, j] = where((u[i, j] < cr) | is_index(j, forced), mutant, x[i, j])


@helper
def _draw_distinct(rows: Indices, count: int, state: State) -> None:
    k = 1
    while k < len(rows):
        rows[k], fresh = below(state, count), True
        for earlier in range(k):
            fresh &= rows[earlier] != rows[k]
        k += fresh
