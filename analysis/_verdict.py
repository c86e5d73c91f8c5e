"""A comparison's outcome in plain sentences."""

import numpy as np

from . import _tests
from ._anytime import unequal_budgets
from ._caveats import listed, plural
from ._comparison import Comparison
from ._table import p_text


def verdict(c: Comparison) -> list[str]:
    if len(c.algorithms) < 2 or not len(c.mean_ranks):
        return ["There is nothing to rank: that needs two algorithms with a problem in common."]
    ranks = c.mean_ranks
    leaders = _leaders(c)
    scope = f"{len(c.algorithms)} algorithms on {plural(len(c._complete), 'problem')}"
    if len(leaders) == len(ranks):
        sentences = [f"No algorithm leads: all have the same mean rank ({scope})."]
    else:
        verb, second = "leads" if len(leaders) == 1 else "lead", ranks.index[len(leaders)]
        sentences = [
            f"{listed(leaders)} {verb} with a mean rank of {ranks.iloc[0]:.2f}, ahead of {second} "
            f"at {ranks[second]:.2f} ({scope}).",
            _significance(c, leaders[0]),
        ]
    return [sentence for sentence in (*sentences, *_cost(c, leaders[0])) if sentence]


def _leaders(c: Comparison) -> list[str]:
    return list(c.mean_ranks.index[np.isclose(c.mean_ranks, c.mean_ranks.iloc[0])])


def _significance(c: Comparison, leader: str) -> str:
    others, alpha = [name for name in c.mean_ranks.index if name != leader], c._options.alpha
    if c._has_friedman:
        if (p := c.friedman["p_value"]) >= alpha:
            return f"Friedman's test finds no significant difference among them ({p_text(p)})."
        p_values = _tests.mean_rank_p(c.mean_ranks[others] - c.mean_ranks[leader], c.ranks.shape)[1]
        method = f"Friedman {p_text(p)}, then Holm"
    elif len(c.pairwise):
        won = c.pairwise["verdict"].iloc[0] == ("+" if c.algorithms[0] == leader else "-")
        p_values, method = np.array([0.0 if won else 1.0]), "signed-rank test"
    else:
        duels = np.array([c._duel(c._complete[0], leader, name) for name in others])
        if np.isnan(duels[:, 0]).all():
            return "There are too few runs and problems to test that."
        p_values, method = (
            np.where(duels[:, 2] > 0, duels[:, 0], 1),
            f"{c._options.test} test, Holm",
        )
    beaten = [name for name, p in zip(others, _tests.holm(p_values), strict=True) if p < alpha]
    rest = [name for name in others if name not in beaten]
    if not beaten:
        return f"{leader}'s lead is not significant over any other ({method} at {alpha:g})."
    but = f", but not than {listed(rest)}" if rest else ""
    return f"{leader} is significantly better than {listed(beaten)}{but} ({method} at {alpha:g})."


def _cost(c: Comparison, leader: str) -> list[str]:
    if c._study.results is None:
        return []
    spent = c.cells["evaluations"].groupby("algorithm").mean()
    if not unequal_budgets(c._samples):
        return [f"Budgets are equal; {leader} used {spent[leader]:,.0f} evaluations a run."]
    sentences = [
        f"Budgets are unequal: {leader} used {spent[leader]:,.0f} evaluations a run, "
        f"{spent[leader] / spent.min():.1f} times as many as the cheapest."
        if spent[leader] > 1.02 * spent.min()
        else (
            f"Budgets are unequal, but none used fewer than {leader}'s {spent[leader]:,.0f} "
            "evaluations a run."
        )
    ]
    if cut := c.at_common_budget:
        sentences.append(
            f"With every run cut short at the common budget, the lead is {listed(_leaders(cut))}'s "
            f"(mean rank {cut.mean_ranks.iloc[0]:.2f})."
        )
    return sentences
