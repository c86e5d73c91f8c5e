"""pip install --no-deps mealpy   (it asks for a NumPy older than it needs)

campaign run quick --algorithms examples/with_mealpy.py:mealpy_woa,GWO
"""

from mealpy import WOA, FloatVar

from algorithms import Run


def mealpy_woa(run: Run) -> None:
    """mealpy's schedules count epochs, so it is given as many as the budget pays for."""
    epochs = max(1, min(run.max_evaluations // run.population, 100_000))
    task = {"obj_func": run.evaluate, "bounds": FloatVar(run.lower, run.upper), "log_to": None}
    model = WOA.OriginalWOA(epoch=epochs, pop_size=run.population)
    model.solve(task | {"minmax": "min"}, seed=int(run.rng.integers(2**31)))
