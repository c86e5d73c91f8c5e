"""The built-in algorithms' random numbers: SplitMix64 (Steele, Lea and Flood 2014).

Draw k is a hash of `key + k * gamma`, so any draw can be computed alone and eight at once. A
stream's whole state is that counter.
"""

import math
import operator
from typing import Any, NamedTuple

import numpy as np
from numba.core import types
from numba.extending import overload
from numpy.typing import NDArray

from problems._simd import Floats, cos_sin_turns, exp, helper, kernel, lanes, sqrt
from problems._simd.arrays import positions
from problems._simd.elementary import log_of_normal
from problems._simd.vectors import from_bits

State = NDArray[np.uint64]
Indices = NDArray[np.int64]

_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_MIX_1, _MIX_2 = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_ALMOST_ONE = 1 - 2.0**-53  # subtracting it from [1, 2) leaves out both 0 and 1
_LEVY_SCALE = 0.05 * 0.696575  # Mantegna's sigma for an index of 1.5


@helper
def _mix(z: Any) -> Any:
    z = (z ^ (z >> np.uint64(30))) * _MIX_1
    z = (z ^ (z >> np.uint64(27))) * _MIX_2
    return (z ^ (z >> np.uint64(31))) >> np.uint64(12)


@helper
def uniform_at(start: Any, k: int) -> float:
    """Draw k after the counter `start`."""
    return float(np.int64(_mix(start + np.uint64(k) * _GAMMA)) * 2.0**-52 + 2.0**-53)


@helper
def draw(state: State) -> float:
    """One U(0, 1)."""
    value = uniform_at(state[0], 0)
    state[0] += _GAMMA
    return value


@helper
def below(state: State, count: int) -> int:
    """One of 0 to count - 1."""
    return int(draw(state) * count)


@helper
def other_than(state: State, count: int, excluded: int) -> int:
    pick = below(state, count - 1)
    return pick + (pick >= excluded)


@helper
def permute(state: State, order: Indices) -> None:
    for i in range(len(order)):
        k = below(state, i + 1)
        order[i] = order[k]
        order[k] = i


class Uniforms(NamedTuple):
    """A table of U(0, 1), each computed when a kernel reads it as `table[i, lanes]`."""

    start: Any
    width: int


@helper
def _reserve(state: State, rows: int, width: int) -> Any:
    start = state[0]
    state[0] += np.uint64(rows * width) * _GAMMA
    return Uniforms(start, width)


@helper
def uniforms(state: State, like: Floats) -> Any:
    """The next draws, one for each element of `like`."""
    return _reserve(state, like.shape[0], like.shape[1])


@overload(operator.getitem, jit_options={"_nrt": False, "forceinline": True})
def _read(table, index):  # type: ignore[no-untyped-def]  # Numba compares annotations
    if isinstance(table, types.BaseNamedTuple) and table.instance_class is Uniforms:

        def read(table, index):  # type: ignore[no-untyped-def]
            row = table.start + np.uint64(index[0] * table.width) * _GAMMA
            bits = _mix(positions(index[1]) * _GAMMA + row)
            return from_bits(bits | 0x3FF0000000000000) - _ALMOST_ONE

        return read if isinstance(index, types.BaseTuple) else None
    return None


@kernel
def fill_uniform(state: State, out: Floats, lower: Floats, upper: Floats) -> None:
    u = uniforms(state, out)
    for i in range(len(out)):
        for j in lanes(out.shape[1]):
            out[i, j] = lower[j] + u[i, j] * (upper[j] - lower[j])


@helper
def _box_muller(state: State, size: int, first: Floats, second: Floats) -> None:
    """Two independent N(0, 1) for each pair of draws. Short loops let the CPU overlap rounds."""
    lengths, angles = _reserve(state, 1, size), _reserve(state, 1, size)
    for k in lanes(size):
        first[k] = sqrt(-2.0 * log_of_normal(lengths[0, k]))
    for k in lanes(size):
        cosine, sine = cos_sin_turns(angles[0, k])
        first[k], second[k] = first[k] * cosine, first[k] * sine


@kernel
def _fill_normal(state: State, out: Floats) -> None:
    half = len(out) // 2
    _box_muller(state, half, out, out[half:])


@kernel
def _fill_levy(state: State, out: Floats) -> None:
    half = len(out) // 2
    u, v = out[:half], out[half:]
    _box_muller(state, half, u, v)
    for k in lanes(half):
        v[k] = log_of_normal(abs(v[k])) * (-2 / 3)
    for k in lanes(half):
        u[k] = _LEVY_SCALE * u[k] * exp(v[k])


@kernel
def _draw(state: State) -> float:
    return draw(state)


class Stream:
    """Tables of draws with the population's shape. Each kind reuses its own memory."""

    def __init__(self, key: int, shape: tuple[int, int]) -> None:
        self.state: State = np.array([key], dtype=np.uint64)
        self.shape = shape
        size = math.prod(shape)
        self._normal_memory, self._levy_memory = np.empty(size + size % 2), np.empty(2 * size)
        self._normal = self._normal_memory[:size].reshape(shape)
        self._levy = self._levy_memory[:size].reshape(shape)

    def random(self) -> float:
        return _draw(self.state)

    def uniform(self, lower: Floats, upper: Floats) -> Floats:
        """A new population."""
        x = np.empty(self.shape)
        fill_uniform(self.state, x, lower, upper)
        return x

    def normal(self) -> Floats:
        _fill_normal(self.state, self._normal_memory)
        return self._normal

    def levy(self) -> Floats:
        """0.05 u / |v|^(2/3), by Mantegna's method."""
        _fill_levy(self.state, self._levy_memory)
        return self._levy
