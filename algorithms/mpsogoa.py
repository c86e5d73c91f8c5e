"""MPSOGOA: Qin, Zeng, Sun, Wu and Yang, Electronics 13(8):1580, 2024. Equation numbers are theirs.

With its three strategies off it is the GOA of Agushaka, Ezugwu and Abualigah (2023).
"""

from typing import Annotated, Literal

import numpy as np
from annotated_types import Interval

from problems._simd import Floats, clamp, kernel, lanes, where

from ._run import Run, stream_of
from ._steps import Share, Weight, copy_row, keep_better, raised
from ._stream import Indices, State, below, draw, other_than, permute, uniforms


def mpsogoa(
    run: Run,
    chaos: bool = True,
    perturbation: bool = True,
    pso: bool = True,
    remember: bool = False,
    c1: Weight = 0.6,
    c2: Weight = 0.6,
    w_max: Weight = 0.9,
    w_min: Weight = 0.2,
    p: Annotated[float, Interval(gt=0, lt=0.5)] = 0.4,
    psrs: Share = 0.34,
    top_speed: Weight = 0.88,
    chase: Literal["printed", "code"] = "printed",
    roles: Literal["printed", "code"] = "code",
    mask: Literal["printed", "code"] = "code",
) -> None:
    """Algorithm 1: 2N evaluations an iteration, and 3N with the perturbation.

    The paper gives no `c1`, `c2` or `p`, and does not say whether a gazelle will `remember` an
    accepted perturbation: those defaults are fitted to its tables. The recall is from the GOA
    authors' code. `chase`, `roles` and `mask` choose between that code and the printed text.
    """
    stream, lower, upper = stream_of(run), run.lower, run.upper
    state = stream.state
    x = stream.uniform(lower, upper)
    if chaos:
        _start_on_the_map(x, lower, upper, p, state)
    s = stream.random()
    memory, remembered = x.copy(), np.full(len(x), np.inf)
    pbest, pbest_values, velocity = x.copy(), remembered.copy(), np.zeros_like(x)
    spare, orders = np.empty_like(x), np.zeros((2, len(x)), dtype=np.int64)

    for t in run.iterations():
        q = run.progress
        cf = raised(1 - q, 2 * q)  # Eq. 11
        values = run.evaluate(x)
        elite = memory[_recall(x, values, memory, remembered)].copy()

        if perturbation:
            _perturb(x, values, spare, lower, upper, state)
            keep_better(x, values, spare, run.evaluate(spare))
            if remember:
                elite = memory[_recall(x, values, memory, remembered)].copy()
        if pso:
            keep_better(pbest, pbest_values, x, values)

        # In the code half the herd flees. In print all chase at first, and all flee later.
        fleeing = len(x) // 2 if roles == "code" else len(x) * (q >= 0.5)
        speed = top_speed if t % 2 else -top_speed  # S mu
        _move(
            x, elite, stream.normal(), stream.levy(), s, speed, cf, fleeing, chase == "code", state
        )
        if pso:
            _swarm(x, velocity, pbest, run.best_x, w_max - (w_max - w_min) * q, c1, c2, state)
        _clip(x, lower, upper)
        _recall(x, run.evaluate(x), memory, remembered)

        jumping = psrs if mask == "code" else 1 - psrs
        _escape(x, memory, lower, upper, cf, psrs, jumping, orders, state)


@kernel
def _start_on_the_map(x: Floats, lower: Floats, upper: Floats, p: float, state: State) -> None:
    """Eq. 13, the piecewise linear map."""
    z = draw(state)
    for i in range(len(x)):
        for j in range(x.shape[1]):
            folded = min(z, 1 - z)
            z = folded / p if folded < p else (folded - p) / (0.5 - p)
            if not 0 < z < 1:  # rounding can land on the map's fixed point
                z = draw(state)
            x[i, j] = min(lower[j] + z * (upper[j] - lower[j]), upper[j])


@kernel
def _recall(x: Floats, values: Floats, memory: Floats, remembered: Floats) -> int:
    """A gazelle that got worse goes back. Gives the row of the best."""
    best = 0
    for i in range(len(x)):
        if values[i] > remembered[i]:
            values[i] = remembered[i]
            copy_row(memory, i, x, i)
        else:
            remembered[i] = values[i]
            copy_row(x, i, memory, i)
        best = i if values[i] < values[best] else best
    return best


@kernel
def _perturb(
    x: Floats, values: Floats, trial: Floats, lower: Floats, upper: Floats, state: State
) -> None:
    """Eq. 14 and 15: towards a fitter partner y, or away from one that is not."""
    r = uniforms(state, x)
    for i in range(len(x)):
        y, P = other_than(state, len(x), i), 1.0 + below(state, 2)
        for j in lanes(x.shape[1]):
            step = x[y, j] - P * x[i, j] if values[y] < values[i] else x[i, j] - x[y, j]
            trial[i, j] = clamp(x[i, j] + r[i, j] * step, lower[j], upper[j])


@kernel
def _move(
    x: Floats,
    E: Floats,
    B: Floats,
    L: Floats,
    s: float,
    speed: float,
    cf: float,
    fleeing: int,
    chase_as_coded: bool,
    state: State,
) -> None:
    """Each element grazes or runs, by a fair coin. B is Brownian and L is a Levy flight."""
    coin, R = uniforms(state, x), uniforms(state, x)
    for i in range(len(x)):
        for j in lanes(x.shape[1]):
            here, r = x[i, j], R[i, j]
            graze = here + s * r * B[i, j] * (E[j] - B[i, j] * here)  # Eq. 3
            if i < fleeing:
                escape = here + speed * r * L[i, j] * (E[j] - L[i, j] * here)  # Eq. 8
            elif chase_as_coded:
                escape = E[j] + speed * cf * B[i, j] * (L[i, j] * E[j] - here)
            else:
                escape = here + speed * cf * B[i, j] * (E[j] - L[i, j] * here)  # Eq. 10
            x[i, j] = where(coin[i, j] < 0.5, graze, escape)


@kernel
def _swarm(
    x: Floats, v: Floats, pbest: Floats, gbest: Floats, w: float, c1: float, c2: float, state: State
) -> None:
    """Eq. 17."""
    r1, r2 = uniforms(state, x), uniforms(state, x)
    for i in range(len(x)):
        for j in lanes(x.shape[1]):
            here = x[i, j]
            own, social = c1 * r1[i, j] * (pbest[i, j] - here), c2 * r2[i, j] * (gbest[j] - here)
            step = w * v[i, j] + own + social
            v[i, j], x[i, j] = step, here + step


@kernel
def _clip(x: Floats, lower: Floats, upper: Floats) -> None:
    for i in range(len(x)):
        for j in lanes(x.shape[1]):
            x[i, j] = clamp(x[i, j], lower[j], upper[j])


@kernel
def _escape(
    x: Floats,
    herd: Floats,
    lower: Floats,
    upper: Floats,
    cf: float,
    psrs: float,
    jumping: float,
    orders: Indices,
    state: State,
) -> None:
    """Eq. 12, by one coin for the whole herd. After a recall `herd` equals `x`."""
    if draw(state) < psrs:
        U, R = uniforms(state, x), uniforms(state, x)
        for i in range(len(x)):
            for j in lanes(x.shape[1]):
                jump = where(
                    U[i, j] < jumping, cf * (lower[j] + R[i, j] * (upper[j] - lower[j])), 0
                )
                x[i, j] = clamp(herd[i, j] + jump, lower[j], upper[j])
    else:
        r = draw(state)
        permute(state, orders[0])
        permute(state, orders[1])
        for i in range(len(x)):
            for j in lanes(x.shape[1]):
                step = (psrs * (1 - r) + r) * (herd[orders[0, i], j] - herd[orders[1, i], j])
                x[i, j] = clamp(herd[i, j] + step, lower[j], upper[j])
