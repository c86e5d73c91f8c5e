"""One run of one algorithm: all that must be equal for every algorithm."""

import ctypes
import hashlib
import math
from array import array
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from problems import Problem
from problems._compiled import CompiledProblem
from problems._program import scratch
from problems._simd import Floats

from ._ledger import TRACE_COLUMNS, Ledger, enter_values, scorer
from ._runaway import BudgetExhausted, Refusals
from ._stream import Stream

__all__ = ["BudgetExhausted", "Run"]

_IDLE_ITERATIONS = 100_000
_empty, _ndarray = np.empty, np.ndarray


class Run:
    """What an algorithm is handed: the box, the budget, the random numbers and the objective.

    `lower`, `upper`, `dim` and `population` are attributes. Runs are made by `campaign.run` and
    `campaign.minimize`, not by hand.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        population: int,
        iterations: int | None = None,
        evaluations: int | None = None,
        seed: tuple[int, int] = (0, 0),
    ) -> None:
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.dim, self.population = problem.dim, population
        self._problem = problem
        self._max_iterations = iterations
        self._max_evaluations = evaluations or population * (iterations or 0)
        self._keys = _keys(seed, problem)
        self._starts = array("q")  # the evaluation count as each iteration began
        self._iteration_progress: float | None = None
        self._refusals = Refusals()
        self._open_ledger()

    def _open_ledger(self) -> None:
        problem = self._problem
        self._best_x = problem.lower / 2 + problem.upper / 2
        self._best_g, self._trace = np.empty(0), np.empty((0, TRACE_COLUMNS))
        self._book = book = Ledger(limit=self._max_evaluations, dim=self.dim)
        self._address = ctypes.addressof(book)
        book.best_cost = book.best_value = math.inf
        book.lower, book.upper = problem.lower.ctypes.data, problem.upper.ctypes.data
        book.best_x = self._best_x.ctypes.data
        self._make_room(max(1024, 2 * self.population))
        self._score: Any = None
        if isinstance(problem, CompiledProblem):
            self._score, self._block = scorer(), scratch(self.dim)
            book.link, book.g = problem._program.link.ctypes.data, problem._program.data.ctypes.data
            book.block = self._block.ctypes.data
            book.noise_key = self._keys[2] | 1 if problem._noisy else 0
            self._expect_constraints(problem._constraint_count)

    @cached_property
    def rng(self) -> np.random.Generator:
        """A NumPy generator, seeded for this run."""
        return np.random.default_rng(self._keys[1])

    @property
    def evaluations(self) -> int:
        """How many points have been evaluated."""
        count: int = self._book.evaluations
        return count

    @property
    def max_evaluations(self) -> int:
        """The budget; under one of iterations, what code that does not count them may spend."""
        return self._max_evaluations

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        if self._iteration_progress is None:
            return self._book.evaluations / self._max_evaluations  # type: ignore[no-any-return]
        return self._iteration_progress

    @property
    def best_x(self) -> Floats:
        """A copy of the best point so far; the first point until a value is finite."""
        return self._best_x.copy()

    @property
    def best(self) -> float:
        """What `evaluate` gave for `best_x`."""
        value: float = self._book.best_value
        return value

    def iterations(self) -> Iterator[int]:
        """Count 0, 1, 2 and so on until the budget is spent."""
        if self.progress >= 1 and self._starts:
            self._refusals.refuse()
        book, starts, total = self._book, self._starts, self._max_iterations
        if total is None:
            while (count := book.evaluations) < self._max_evaluations:
                starts.append(count)
                if (t := len(starts) - 1) >= _IDLE_ITERATIONS and starts[
                    t - _IDLE_ITERATIONS
                ] == count:
                    raise RuntimeError(f"{_IDLE_ITERATIONS:,} iterations made no evaluation.")
                yield t
            return
        while (t := len(starts)) < total:
            starts.append(book.evaluations)
            self._iteration_progress = t / total
            yield t
        self._iteration_progress = 1.0

    def evaluate(self, x: ArrayLike) -> Any:
        """Values to minimise: `(n,)` for `(n, dim)`, or a float for one point.

        NaN and both infinities come back as +inf. With constraints, any infeasible point's value
        is above any feasible one's. Raises `BudgetExhausted` after scoring the rows that fit.
        """
        if self._score is not None and type(x) is _ndarray and x.ndim == 2:
            values = _empty(len(x))
            try:
                if self._score(self._address, x, values, False):
                    return values
            except TypeError:
                pass
        values = self._evaluate(self._problem._rows(x), until_better=False)
        return values if np.ndim(x) == 2 else float(values[0])

    def evaluate_until_better(self, x: ArrayLike) -> Floats:
        """Evaluate rows in order, up to the first that becomes the best, and give their values."""
        if self._score is not None and type(x) is _ndarray and x.ndim == 2:
            values = _empty(len(x))
            try:
                if count := self._score(self._address, x, values, True):
                    return values[:count]
            except TypeError:
                pass
        return self._evaluate(self._problem._rows(x), until_better=True)

    def _evaluate(self, rows: Floats, until_better: bool) -> Floats:
        book, traced, problem = self._book, self._book.traced, self._problem
        fitting = rows[: self._allowance(len(rows))]
        self._make_room(len(fitting))
        values = _empty(len(fitting))
        if self._score is not None:
            values = values[: self._score(self._address, fitting, values, until_better)]
        elif until_better and (problem.vectorized or problem.constraints or not book.evaluations):
            for i in range(len(fitting)):
                values[i] = self._call_python(fitting[i : i + 1])[0]
                if book.traced > traced:
                    return values[: i + 1]
        elif len(fitting):
            values = self._call_python(fitting, book.best_cost if until_better else -math.inf)
        if len(fitting) < len(rows) and not (until_better and book.traced > traced):
            self._refusals.refuse()
        return values

    def _allowance(self, wanted: int) -> int:
        book = self._book
        if self._iteration_progress is not None and book.evaluations + wanted > book.limit:
            # Iterations may cost what they like, but one that never ends must not hang a campaign.
            most = 1_000_000 + 1000 * self.population
            if book.evaluations - self._starts[-1] > most:
                self._refusals.refuse(f"One iteration made more than {most:,} evaluations.")
            book.limit = max(self._starts[-1] + most, book.evaluations + wanted)
        return int(min(wanted, book.limit - book.evaluations))

    def _call_python(self, rows: Floats, beat: float = -math.inf) -> Floats:
        problem, costs = self._problem, list[float]()
        try:
            problem._append_values(rows, costs, beat)
            g = problem._constraint_values(rows)
            self._expect_constraints(g.shape[1])
        except Exception:
            # Calls cost budget even if one raises, or catching the error would buy free ones.
            failed = len(rows) if problem.vectorized else min(len(costs) + 1, len(rows))
            costs = [] if problem.constraints else costs
            costs += [math.nan] * (failed - len(costs))
            self._enter(rows, costs, np.full((failed, self._book.constraints), math.nan))
            raise
        return self._enter(rows, costs, g)

    def _enter(self, rows: Floats, costs: list[float], g: Floats) -> Floats:
        values = -np.array(costs) if self._problem.maximize else np.array(costs)
        enter_values(self._address, rows, values, g)
        return values

    def _expect_constraints(self, count: int) -> None:
        book = self._book
        if count == book.constraints:
            return
        if book.constraints:
            raise ValueError(
                f"The constraints of problem {self._problem.name!r} gave {count} values "
                f"after giving {book.constraints}."
            )
        self._best_g = np.full(count, math.nan)
        book.constraints, book.best_g = count, self._best_g.ctypes.data

    def _make_room(self, count: int) -> None:
        book = self._book
        if book.traced + count > book.trace_room:
            trace = np.empty((2 * (book.traced + count), TRACE_COLUMNS))
            trace[: book.traced] = self._trace[: book.traced]
            self._trace, book.trace, book.trace_room = trace, trace.ctypes.data, len(trace)


def stream_of(run: Run, rows: int | None = None) -> Stream:
    """The run's fast stream, for tables of `rows` (by default the population) by `dim`."""
    # Moving on with the count gives a restarted algorithm new draws.
    key = (run._keys[0] + run.evaluations * 0xD1B54A32D192ED03) % 2**64
    return Stream(key, (rows or run.population, run.dim))


def live_best(run: Run) -> Floats:
    """The best point itself, which follows the run; for kernels, which only read it."""
    return run._best_x


def _keys(seed: tuple[int, int], problem: Problem) -> list[int]:
    """Independent seeds: the fast stream's, `rng`'s, the noise's and the global generators'."""
    digest = hashlib.sha256(f"{seed[0]} {seed[1]} {problem.dim} {problem.name}".encode()).digest()
    return [int.from_bytes(digest[k : k + 8], "little") for k in range(0, 32, 8)]
