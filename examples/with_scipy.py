"""campaign run quick --algorithms examples/with_scipy.py:scipy_de,DE"""

from scipy.optimize import Bounds, differential_evolution

from algorithms import Run


def scipy_de(run: Run, strategy: str = "best1bin") -> None:
    """SciPy's own limits are lifted, so that the run's budget is what stops it."""
    start = run.rng.uniform(run.lower, run.upper, (run.population, run.dim))
    limits = {"maxiter": 10**9, "tol": 0, "polish": False}
    box = Bounds(run.lower, run.upper)
    differential_evolution(run.evaluate, box, strategy=strategy, init=start, rng=run.rng, **limits)
