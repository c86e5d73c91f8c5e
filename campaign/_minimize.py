"""One run in this process, in SciPy's manner."""

import random
import secrets
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import Bounds, OptimizeResult

import algorithms
from algorithms._outcome import carry_out, seed_global_generators
from algorithms._registry import BUILTINS, known_name
from algorithms._run import Run
from analysis._errors import InputError
from problems import Problem

from . import _spec
from ._entries import Settings, or_refuse
from ._plan import check_size


def minimize(
    fun: Callable[..., Any] | Problem,
    bounds: Any = None,
    algorithm: str | Callable[..., Any] = "MPSOGOA",
    *,
    evaluations: int | None = None,
    iterations: int | None = None,
    population: int = 50,
    seed: int | None = None,
    constraints: Callable[..., Any] | None = None,
    vectorized: bool = False,
    **settings: Any,
) -> OptimizeResult:
    """Minimise `fun` within `bounds`, a (lower, upper) pair for each variable. No Ray is used.

    >>> found = minimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], "DE", evaluations=2000, seed=1)
    >>> round(float(found.x[0]), 4), found.nfev
    (1.0, 2000)

    `fun` may be a `Problem`, which brings its own bounds; the run is then repeat 0 of a campaign
    with this `seed`. The budget defaults to 1000 iterations. Other keywords are the algorithm's
    settings. The result has `x`, `fun`, `nfev`, `nit`, `success`, `message` and `maxcv`.
    """
    budget = {"evaluations": evaluations, "iterations": iterations, "population": population}
    spec = _spec.validate({}, budget | {"seed": secrets.randbits(63) if seed is None else seed})
    if not isinstance(fun, Problem):
        box = _box(bounds)
        make = partial(Problem, vectorized=vectorized, constraints=constraints)
        fun = or_refuse(make, "fun", fun, *box)
    elif bounds is not None or constraints is not None:
        raise InputError("A Problem brings its own bounds and constraints; do not give them again.")
    if isinstance(algorithm, str):
        name = or_refuse(known_name, algorithm)
        algorithm = algorithms.get(name)
        settings = Settings(algorithm, name).complete(settings)
        row = BUILTINS[name]
        check_size(name, row.least_population(settings), row.most_dim, spec.population, fun.dim)
    else:
        settings = Settings(algorithm, getattr(algorithm, "__name__", "given")).complete(settings)
    run = Run(
        fun,
        population=spec.population,
        iterations=spec.iterations,
        evaluations=spec.evaluations_at(fun.dim),
        seed=(spec.seed, 0),
    )
    callers_draws = random.getstate(), np.random.get_state()
    try:
        seed_global_generators(run)
        outcome = carry_out(partial(algorithm, **settings), run)
    finally:
        random.setstate(callers_draws[0])
        np.random.set_state(callers_draws[1])
    message = "The budget is spent."
    if not np.isfinite(outcome.best):
        message = "No finite value was found."
    elif not outcome.feasible:
        message = "No feasible point was found."
    return OptimizeResult(
        x=outcome.best_x,
        fun=outcome.best,
        nfev=outcome.evaluations,
        nit=outcome.iterations,
        success=bool(np.isfinite(outcome.best) and outcome.feasible),
        message=message,
        maxcv=float(outcome.constraints.max(initial=0)),
    )


def _box(bounds: Any) -> tuple[Any, Any]:
    if isinstance(bounds, Bounds):
        return bounds.lb, bounds.ub
    try:
        lower, upper = zip(*bounds, strict=True)
    except (TypeError, ValueError):
        raise InputError("The bounds must be a (lower, upper) pair for each variable.") from None
    return lower, upper
