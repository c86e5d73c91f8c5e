"""All the statistics of one part of a study."""

import itertools
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from . import _anytime, _caveats, _scores, _tests, _ties
from ._study import Part, Study
from ._ties import Floats, Sample

VERDICTS = ["+", "=", "-"]


@dataclass(frozen=True)
class Options:
    ties: str = "default"
    test: str = "rank-sum"
    summary: str = "mean"
    alpha: float = 0.05
    rope: float = 0.01


class Comparison:
    """Each table is computed at its first use, and is empty where `notes` says it was left out.

    A verdict of "+" means that the control is significantly better, and "-" that it is worse.
    """

    def __init__(self, study: Study, part: Part, options: Options) -> None:
        self._study, self._part, self._options = study, part, options
        runs = study.runs
        self._runs = runs[
            runs["algorithm"].isin(part.algorithms) & runs["problem"].isin(part.problems)
        ]
        found = {
            problem: _ties.samples_of(own, options.ties, options.summary)
            for problem, own in self._runs.groupby("problem", observed=True)
        }
        self._samples: dict[str, dict[str, Sample]] = {
            p: found[p] for p in part.problems if p in found
        }
        self.name = part.name
        self.problems = list(self._samples)
        self.algorithms = [a for a in part.algorithms if any(a in each for each in found.values())]
        self.control = next(a for a in (part.control, *self.algorithms) if a in self.algorithms)
        self._rivals = [name for name in self.algorithms if name != self.control]
        self._complete = [p for p in self.problems if len(found[p]) == len(self.algorithms)]

    def __repr__(self) -> str:
        return f"<Comparison {self.name!r}: {len(self.algorithms)} x {len(self.problems)}>"

    def _each(self) -> list[tuple[str, str, Sample]]:
        return [
            (p, a, own[a]) for p, own in self._samples.items() for a in self.algorithms if a in own
        ]

    @cached_property
    def cells(self) -> pd.DataFrame:
        """Best, worst, mean, SD and median of each cell's feasible runs, in the user's sign."""
        rows = []
        for problem, algorithm, sample in self._each():
            runs = sample.runs
            values = np.sort(runs["best"].to_numpy(float)[sample.usable])
            values = values[::-1] if runs["maximize"].iloc[0] else values
            row = dict.fromkeys(["best", "worst", "mean", "sd", "median"], np.nan)
            if len(values):
                row.update(best=values[0], worst=values[-1], median=np.median(values))
                row.update(mean=_ties.mean(values), sd=_ties.sd(values))
            below = _ties.is_below_optimum(runs["error"].to_numpy(float), runs["optimum"].iloc[0])
            counts = {
                "rank": sample.rank,
                "runs": len(runs),
                "infeasible": int((~sample.usable).sum()),
                "outside_box": int((~runs["in_box"]).sum()),
                "below_optimum": int((below & sample.usable).sum()),
                "failed": self._study.failed.get((problem, algorithm), 0),
                "evaluations": runs["evaluations"].mean(),
            }
            rows.append({"problem": problem, "algorithm": algorithm, **row, **counts})
        return pd.DataFrame(rows).set_index(["problem", "algorithm"])

    @cached_property
    def ranks(self) -> pd.DataFrame:
        """A row for each problem that has every algorithm; 1 is best and ties are averaged."""
        table = [[self._samples[p][a].rank for a in self.algorithms] for p in self._complete]
        index = pd.Index(self._complete, name="problem")
        return pd.DataFrame(table, index=index, columns=self.algorithms, dtype=float)

    @cached_property
    def mean_ranks(self) -> pd.Series:
        """Best first."""
        return self.ranks.mean().dropna().sort_values(kind="stable").rename("mean_rank")

    @property
    def _has_friedman(self) -> bool:
        return len(self.algorithms) >= 3 and len(self._complete) >= 2

    @cached_property
    def friedman(self) -> pd.Series:
        """Friedman's tie-corrected chi-square, and Iman and Davenport's F."""
        if self._has_friedman:
            return pd.Series(_tests.friedman(self.ranks.to_numpy()))
        return pd.Series(
            np.nan, ["statistic", "p_value", "iman_davenport_f", "iman_davenport_p_value"]
        )

    @cached_property
    def critical_difference(self) -> float | None:
        """Nemenyi's least significant difference of mean ranks."""
        if not self._has_friedman:
            return None
        return _tests.critical_difference(
            len(self.algorithms), len(self._complete), self._options.alpha
        )

    def _verdicts(self, p_values: Any, advantage: Any) -> Any:
        significant = np.asarray(p_values, float) < self._options.alpha
        return np.where(significant, np.where(np.asarray(advantage) > 0, "+", "-"), "=")

    def _duel(self, problem: str, first: str, second: str) -> tuple[float, float, float]:
        """p, A12, and a number that is positive if `first` is ahead; p is NaN without a test."""
        one, other = self._samples[problem][first], self._samples[problem][second]
        p, a12 = _tests.rank_sum(one.order, other.order)
        if self._options.test == "rank-sum":
            return (p if min(len(one.order), len(other.order)) > 1 else np.nan), a12, a12 - 0.5
        _, i, k = np.intersect1d(one.runs["seed"], other.runs["seed"], return_indices=True)
        p, lead = _tests.signed_rank(
            _tests.differences(one.losses[i], other.losses[k]), "asymptotic"
        )
        return (p if len(i) > 1 else np.nan), a12, lead

    @cached_property
    def per_problem(self) -> pd.DataFrame:
        """The control against each rival on each problem; Holm's family is one problem's tests."""
        rows: list[tuple[Any, ...]] = []
        for problem, samples in self._samples.items():
            rivals = [name for name in self._rivals if name in samples and self.control in samples]
            duels = np.array([self._duel(problem, self.control, r) for r in rivals]).reshape(-1, 3)
            p, a12, lead = duels.T
            adjusted = _tests.holm(p)
            verdicts = self._verdicts(adjusted, lead), self._verdicts(p, lead)
            rows += zip(
                itertools.repeat(problem), rivals, p, adjusted, a12, *verdicts, strict=False
            )
        columns = ["problem", "algorithm", "p_value", "p_holm", "a12", "verdict", "verdict_raw"]
        table = pd.DataFrame(rows, columns=columns).dropna(subset="p_value")
        return table.set_index(["problem", "algorithm"])

    @cached_property
    def tally(self) -> pd.DataFrame:
        """How many problems end in "+", "=" and "-" against each rival, after Holm."""
        return self._tally("verdict")

    def _tally(self, column: str) -> pd.DataFrame:
        tests = self.per_problem.reset_index()
        tested = [name for name in self._rivals if name in set(tests["algorithm"])]
        counts = pd.crosstab(tests["algorithm"], tests[column]).rename_axis(columns=None)
        return counts.reindex(
            index=pd.Index(tested, name="algorithm"), columns=VERDICTS, fill_value=0
        )

    @cached_property
    def holm(self) -> pd.DataFrame:
        """Each rival's mean rank against the control's."""
        rivals = self._rivals if self._has_friedman else []
        gaps = np.array([self.mean_ranks[name] - self.mean_ranks[self.control] for name in rivals])
        z, p = _tests.mean_rank_p(gaps, self.ranks.shape)
        adjusted = _tests.holm(p)
        table = {"z": z, "p_value": p, "p_holm": adjusted, "verdict": self._verdicts(adjusted, z)}
        return pd.DataFrame(table, index=pd.Index(rivals, name="algorithm"))

    def _gains(self, first: str, second: str) -> tuple[Floats, Floats]:
        """By how much `first` is better on each problem: absolutely, and relative to both."""
        pairs = [(self._samples[p][first], self._samples[p][second]) for p in self._complete]
        one, other = np.array([(a.score, b.score) for a, b in pairs]).T
        more_feasible = np.sign([a.share - b.share for a, b in pairs])
        gains = np.where(
            more_feasible, np.copysign(np.inf, more_feasible), _tests.differences(one, other)
        )
        with np.errstate(invalid="ignore", divide="ignore"):
            relative = gains / (np.abs(one) / 2 + np.abs(other) / 2)
        return gains, np.where(np.isfinite(relative), relative, 2 * np.sign(gains))

    @cached_property
    def pairwise(self) -> pd.DataFrame:
        """Signed-rank tests over problems, Holm over all pairs; "+" means `first` is better."""
        pairs = list(itertools.combinations(self.algorithms, 2)) if len(self._complete) > 1 else []
        tests = [_tests.signed_rank(self._gains(*pair)[0], "auto") for pair in pairs]
        p, lead = np.array(tests).reshape(-1, 2).T
        adjusted = _tests.holm(p)
        table = pd.DataFrame(pairs, columns=["first", "second"])
        table = table.assign(p_value=p, p_holm=adjusted, verdict=self._verdicts(adjusted, lead))
        return table.set_index(["first", "second"])

    @cached_property
    def bayesian(self) -> pd.DataFrame:
        """The Bayesian signed-rank test, on differences relative to the two results' mean size."""
        rivals = self._rivals if len(self._complete) > 1 else []
        rope = self._options.rope
        rows = [_tests.bayesian_signed_rank(self._gains(self.control, r)[1], rope) for r in rivals]
        columns = ["control_better", "equivalent", "control_worse"]
        return pd.DataFrame(rows, index=pd.Index(rivals, name="algorithm"), columns=columns)

    @cached_property
    def success(self) -> pd.DataFrame:
        """The share of runs that reach an error of 1e-8, and the expected running time to it."""
        return _anytime.success(self._each() if self._study.results else [])

    @cached_property
    def _logs(self) -> _anytime.LogSummary:
        return _anytime.summarise(self._study, self._samples)

    @property
    def curves(self) -> pd.DataFrame:
        """Quartiles of the best so far, over evaluations and over iterations."""
        return self._logs.curves

    @property
    def ecdf(self) -> pd.DataFrame:
        """By evaluations, the share of 51 error targets from 1e2 to 1e-8 that have been reached."""
        return self._logs.ecdf.reindex(columns=[a for a in self.algorithms if a in self._logs.ecdf])

    @cached_property
    def at_common_budget(self) -> "Comparison | None":
        """Where budgets are unequal: the same runs, cut off at the least budget on each problem."""
        if not _anytime.unequal_budgets(self._samples):
            return None
        study = replace(self._study, runs=self._logs.at_common_budget, results=None)
        return Comparison(study, self._part, self._options)

    @cached_property
    def _score(self) -> _scores.Score | None:
        return _scores.score_of(self)

    @property
    def scores(self) -> pd.DataFrame:
        """The official score, highest first, if all problems are CEC2017's or all CEC2022's."""
        return self._score.table if self._score else pd.DataFrame(columns=["score"])

    @cached_property
    def notes(self) -> list[str]:
        """What was left out and why, and what a reader should be warned of."""
        return _caveats.notes(self)
