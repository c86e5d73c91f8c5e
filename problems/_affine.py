"""Moving a compiled objective: shift, scale, matrix, and walls."""

import numpy as np
from numpy.typing import ArrayLike

from ._program import Program, call, objective, pack, part, scratch
from ._simd import Floats, Lanes, as_points, clamp, helper, square

_ROWS = 5  # matrix rows taken together; it divides every competition dimension


def interleaved(matrix: Floats | None) -> Floats:
    """A matrix in the order that `multiply` reads it; empty for none."""
    if matrix is None:
        return np.zeros(0)
    padded = np.pad(matrix, ((0, -len(matrix) % _ROWS), (0, 0)))
    return padded.reshape(-1, _ROWS, matrix.shape[1]).transpose(0, 2, 1).ravel()


def product_room(dim: int) -> Floats:
    return scratch(dim + _ROWS)


@helper
def multiply(matrix: Floats, x: Lanes, out: Lanes) -> None:
    """Five independent sums keep the adders busy, and each is still in plain-loop order."""
    dim = len(x)
    for i in range(0, dim, _ROWS):
        a = b = c = d = e = 0.0
        for j in range(dim):
            value, k = x[np.uintp(j)], np.uintp(i * dim + j * _ROWS)  # unsigned: no wrap-round test
            a += matrix[k] * value
            b += matrix[k + np.uintp(1)] * value
            c += matrix[k + np.uintp(2)] * value
            d += matrix[k + np.uintp(3)] * value
            e += matrix[k + np.uintp(4)] * value
        out[i], out[i + 1], out[i + 2], out[i + 3], out[i + 4] = a, b, c, d, e


def placed(
    inner: Program,
    shift: Floats,
    matrix: Floats | None = None,
    scale: float = 1.0,
    offset: ArrayLike = 0.0,
    bias: float = 0.0,
) -> Program:
    """inner(matrix (scale (x - shift)) + offset) + bias."""
    dim = len(shift)
    offsets = np.broadcast_to(offset, dim) if np.any(offset) else np.zeros(0)
    parts = inner.link, shift, interleaved(matrix), offsets, [scale, bias]
    return Program(_placed, pack(*parts, scratch(dim), product_room(dim)), (inner,))


@objective
def _placed(x: Lanes, data: Floats) -> Lanes:
    shift, matrix, offsets = part(data, 1), part(data, 2), part(data, 3)
    scale, bias = part(data, 4)[0], part(data, 4)[1]
    z = as_points(part(data, 5))[: len(x)]
    for j in range(len(x)):
        z[j] = (x[j] - shift[j]) * scale
    if len(matrix):
        multiply(matrix, z, as_points(part(data, 6)))
        z = as_points(part(data, 6))[: len(x)]
    for j in range(len(offsets)):
        z[j] += offsets[j]
    return call(part(data, 0), z) + bias


def walled(inner: Program, lower: Floats, upper: Floats) -> Program:
    """`inner` at the nearest point of the box, plus the squared distance to that point."""
    return Program(_walled, pack(inner.link, lower, upper, scratch(len(lower))), (inner,))


@objective
def _walled(x: Lanes, data: Floats) -> Lanes:
    lower, upper, inside = part(data, 1), part(data, 2), as_points(part(data, 3))[: len(x)]
    penalty = 0.0
    for j in range(len(x)):
        inside[j] = clamp(x[j], lower[j], upper[j])
        penalty += square(x[j] - inside[j])
    return call(part(data, 0), inside) + penalty
