"""A function to optimise, its box, and the checks on both."""

import math
import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
MAX_DIM = 100_000


class Problem:
    """A function on a box.

    >>> bowl = Problem("bowl", lambda x: (x**2).sum(), [-1, -1], [1, 1], optimum=0)
    >>> bowl.evaluate([0.5, 0.5])
    0.5

    `function` takes one point and gives a number; if `vectorized`, it takes `(n, dim)` and gives
    `(n,)`. `constraints` is called the same way, and gives values that are feasible when <= 0.
    `optimum` is the best possible value and `optimum_x` a point that has it, where known.
    """

    _floor_holds_outside = False  # true: no point beyond the box is better than the optimum

    def __init__(
        self,
        name: str,
        function: Callable[[Floats], Any],
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        vectorized: bool = False,
        constraints: Callable[[Floats], Any] | None = None,
        maximize: bool = False,
        optimum: float | None = None,
        optimum_x: ArrayLike | None = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"A problem's name must be some text, not {name!r}.")
        if not callable(function):
            raise ValueError(f"The function of problem {name!r} cannot be called.")
        if constraints is not None and not callable(constraints):
            raise ValueError(f"The constraints of problem {name!r} must be one function.")
        if optimum is not None and not _is_finite_number(optimum):
            raise ValueError(f"The optimum of problem {name!r} must be a finite number.")
        self.name = name
        self.function = function
        self.lower, self.upper = _checked_box(name, lower, upper)
        self.vectorized = bool(vectorized)
        self.constraints = constraints
        self.maximize = bool(maximize)
        self.optimum = None if optimum is None else float(optimum)
        self.optimum_x = None if optimum_x is None else self._rows(optimum_x)[0].copy()

    @property
    def dim(self) -> int:
        """The number of variables."""
        return len(self.lower)

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}, D = {self.dim}>"

    def evaluate(self, x: ArrayLike) -> Any:
        """The function's values: `(n,)` for `(n, dim)`, or a float for one point."""
        rows = self._rows(x)
        values: list[float] = []
        self._append_values(rows, values)
        return np.array(values) if np.ndim(x) == 2 else float(values[0])

    def _rows(self, x: ArrayLike) -> Floats:
        rows = np.array(x, dtype=np.float64, order="C", ndmin=2)
        if rows.ndim != 2 or rows.shape[1] != self.dim:
            raise ValueError(
                f"Problem {self.name!r} takes points of {self.dim} variables, one or a row each, "
                f"not an array of shape {np.shape(x)}."
            )
        return rows

    def _append_values(self, rows: Floats, values: list[float], beat: float = -math.inf) -> None:
        """Appends as it goes, so that the caller can count the calls made before an exception.

        A function of one point is called only until its value, signed for minimising, beats `beat`.
        """
        rows = rows.copy()  # the function may overwrite what it is handed
        if self.vectorized:
            values.extend(self._numbers(self.function(rows), len(rows)).tolist())
            return
        for row in rows:
            value = self.function(row)
            values.append(value if isinstance(value, float) else self._numbers(value, 1).item())
            if -math.inf < (-values[-1] if self.maximize else values[-1]) < beat:
                return

    def _numbers(self, returned: Any, count: int) -> Floats:
        values = _as_floats(returned)
        if values is None or values.size != count or max(values.shape, default=1) != count:
            wanted = f"one number for each of {count} rows" if self.vectorized else "one number"
            raise self._bad_return(self.function, returned, wanted)
        return values.reshape(count)

    def _constraint_values(self, rows: Floats) -> Floats:
        """A row of constraint values for each point."""
        function = self.constraints
        if function is None:
            return np.empty((len(rows), 0))
        rows = rows.copy()
        if self.vectorized:
            values = _as_floats(returned := function(rows))
            if values is None or values.ndim not in (1, 2) or len(values) != len(rows):
                raise self._bad_return(function, returned, f"a row for each of {len(rows)} points")
            return values.reshape(len(rows), -1)
        table: list[Floats] = []
        for row in rows:
            values = _as_floats(returned := function(row))
            if values is None or (table and values.size != table[0].size):
                raise self._bad_return(function, returned, "the same count of numbers every time")
            table.append(values.ravel())
        return np.array(table)

    def _bad_return(self, function: object, returned: Any, wanted: str) -> ValueError:
        name = getattr(function, "__name__", type(function).__name__)
        found = reprlib.repr(returned)
        if isinstance(returned, np.ndarray):
            found = f"an array of {returned.dtype} with shape {returned.shape}"
        return ValueError(
            f"Function {name} of problem {self.name!r} returned {found}; it must return {wanted}."
        )


def _is_finite_number(value: Any) -> bool:
    try:
        return math.isfinite(value)
    except TypeError:
        return False


def _as_floats(value: Any) -> Floats | None:
    """A new array, or None for what NumPy would refuse or quietly turn into something else."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":  # fractions, decimals and huge integers; float(None) raises
            return np.array([float(item) for item in array.flat]).reshape(array.shape)
        return array.astype(np.float64, order="C") if array.dtype.kind in "fiub" else None
    except (TypeError, ValueError):
        return None


def _checked_box(name: str, lower: ArrayLike, upper: ArrayLike) -> tuple[Floats, Floats]:
    low, high = _as_floats(lower), _as_floats(upper)
    subject = f"The bounds of problem {name!r}"
    if low is None or high is None or low.ndim > 1 or high.ndim > 1:
        raise ValueError(f"{subject} must be two lists of finite numbers.")
    if low.ndim == high.ndim == 1 and len(low) != len(high):
        raise ValueError(f"{subject} differ in length: {len(low)} lower, {len(high)} upper.")
    low, high = (np.array(side, ndmin=1) for side in np.broadcast_arrays(low, high))
    if not 1 <= len(low) <= MAX_DIM:
        raise ValueError(f"{subject} give {len(low):,} variables; 1 to {MAX_DIM:,} are allowed.")
    with np.errstate(all="ignore"):
        faults = {"are not finite": ~np.isfinite(high - low), "are swapped": low > high}
    for fault, where in faults.items():
        if where.any():
            j = int(where.argmax())
            raise ValueError(f"{subject} {fault} for x[{j}]: lower {low[j]:g}, upper {high[j]:g}.")
    return low, high
