def around(run):
    scale = 0.1 * (1 - run.progress) * (run.upper - run.lower)
    x = run.best_x + scale * run.rng.standard_normal((run.population, run.dim))
    return x.clip(run.lower, run.upper)
