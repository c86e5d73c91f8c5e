"""Named like one of the tool's own packages, on purpose."""

from problems import Problem

valley = Problem("valley", lambda x: (x * x).sum(axis=1), [-1] * 4, [2] * 4, vectorized=True)
