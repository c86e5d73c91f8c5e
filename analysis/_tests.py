"""The statistical tests, on plain arrays in which lower is better."""

import math

import numpy as np
from scipy import stats

from ._ties import Floats

_POSTERIOR_SAMPLES = 20_000
_PRIOR_WEIGHT = 0.5


def rank_sum(first: Floats, second: Floats) -> tuple[float, float]:
    """Two-sided p (normal approximation, corrected for ties and continuity), and Vargha and
    Delaney's A12: the chance that a run of `first` beats one of `second`, ties counting half."""
    if min(first.min(), second.min()) == max(first.max(), second.max()):
        return 1.0, 0.5
    result = stats.mannwhitneyu(second, first, method="asymptotic")
    return float(result.pvalue), float(result.statistic) / (len(first) * len(second))


def differences(first: Floats, second: Floats) -> Floats:
    """Positive where `first` is better. Equal infinities do not differ."""
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(first == second, 0.0, second - first)


def signed_rank(gains: Floats, method: str) -> tuple[float, float]:
    """Wilcoxon's two-sided p with zeros dropped, and the positive less the negative rank sum."""
    gains = gains[gains != 0]
    if not len(gains):
        return 1.0, 0.0
    ranks = np.sign(gains) * stats.rankdata(np.abs(gains))  # finite, whatever the gains are
    if len(gains) == 1:
        return 1.0, float(ranks[0])
    return float(stats.wilcoxon(ranks, method=method).pvalue), float(ranks.sum())


def holm(p_values: Floats) -> Floats:
    """Holm's step-down adjustment. NaN, for a test that was not made, stays and does not count."""
    made = np.flatnonzero(~np.isnan(p_values))
    order = made[np.argsort(p_values[made])]
    adjusted = np.full(len(p_values), np.nan)
    steps = p_values[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(np.maximum.accumulate(steps), 1)
    return adjusted


def friedman(ranks: Floats) -> dict[str, float]:
    """`ranks` has a row per problem. The chi-square is corrected for ties."""
    n, k = ranks.shape
    chi2, p = 0.0, 1.0
    if np.ptp(ranks.sum(axis=0)):
        chi2, p = map(float, stats.friedmanchisquare(*ranks.T))
    f, f_p = iman_davenport(chi2, n, k)
    return {
        "statistic": chi2,
        "p_value": p,
        "iman_davenport_f": f,
        "iman_davenport_p_value": f_p,
    }


def iman_davenport(chi2: float, n: int, k: int) -> tuple[float, float]:
    room = n * (k - 1) - chi2
    f = (n - 1) * chi2 / room if room > 1e-9 else math.inf
    return f, float(stats.f.sf(f, k - 1, (k - 1) * (n - 1)))


def _rank_error(algorithms: int, problems: int) -> float:
    """The standard error of a difference of two mean ranks."""
    return math.sqrt(algorithms * (algorithms + 1) / (6 * problems))


def mean_rank_p(gaps: Floats, shape: tuple[int, int]) -> tuple[Floats, Floats]:
    """z and two-sided p for differences of mean ranks, in a table of problems by algorithms."""
    z = np.asarray(gaps, float) / _rank_error(shape[1], shape[0] or 1)
    return z, 2 * stats.norm.sf(np.abs(z))


def critical_difference(algorithms: int, problems: int, alpha: float) -> float:
    """Nemenyi's."""
    q = stats.studentized_range.ppf(1 - alpha, algorithms, np.inf) / math.sqrt(2)
    return float(q * _rank_error(algorithms, problems))


def alike_groups(mean_ranks: Floats, difference: float) -> list[tuple[int, int]]:
    """First and last index of each longest stretch of sorted ranks that has no significant pair."""
    groups: list[tuple[int, int]] = []
    for first, rank in enumerate(mean_ranks):
        last = int(np.flatnonzero(mean_ranks - rank < difference)[-1])
        if last > first and (not groups or last > groups[-1][1]):
            groups.append((first, last))
    return groups


def bayesian_signed_rank(gains: Floats, rope: float) -> tuple[float, float, float]:
    """Benavoli, Corani, Demsar and Zaffalon (2017): the posterior chances that a gain above
    `rope`, one within it, or a loss beyond it is the likeliest outcome on a new problem."""
    gains = np.concatenate(([0.0], gains))
    sums = gains[:, None] + gains
    concentration = np.concatenate(([_PRIOR_WEIGHT], np.ones(len(gains) - 1)))
    weights = np.random.default_rng(0).dirichlet(concentration, _POSTERIOR_SAMPLES)
    better, worse = (
        np.einsum("ij,ij->i", weights @ np.heaviside(side * sums - 2 * rope, 0.5), weights)
        for side in (1, -1)
    )
    counts = np.bincount(np.argmax([better, 1 - better - worse, worse], axis=0), minlength=3)
    win, tie, loss = (counts / _POSTERIOR_SAMPLES).tolist()
    return win, tie, loss
