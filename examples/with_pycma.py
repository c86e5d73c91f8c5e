"""pip install cma

campaign run quick --algorithms examples/with_pycma.py:pycma,CMA-ES
"""

import cma
import numpy as np

from algorithms import Run


def pycma(run: Run, sigma: float = 0.25) -> None:
    """In the unit cube, and from a new start whenever it stops."""
    options = {"bounds": [0, 1], "verbose": -9, "seed": np.nan}  # NaN: keep the run's seeding
    while True:
        search = cma.CMAEvolutionStrategy(run.rng.random(run.dim), sigma, options)
        while not search.stop():
            points = search.ask()
            values = run.evaluate(run.lower + np.array(points) * (run.upper - run.lower))
            search.tell(points, values.tolist())
