"""The tables of one comparison."""

import json
import math
import string
from collections.abc import Iterator

import pandas as pd

from ._anytime import unequal_budgets
from ._caveats import costs
from ._comparison import Comparison
from ._table import NOTHING, Entry, Row, Table, digits, fixed, number, p_text
from ._ties import RULES

STATISTICS = {"best": "Best", "worst": "Worst", "mean": "Mean", "sd": "SD", "median": "Median"}
_FLAGS = {
    "outside_box": ("\N{DAGGER}", "Some runs ended outside the box."),
    "below_optimum": ("\N{PILCROW SIGN}", "Some runs ended clearly beyond the known optimum."),
    "infeasible": (
        "\N{DOUBLE DAGGER}",
        "Runs with no feasible, finite result are not in the values.",
    ),
    "failed": ("\N{SECTION SIGN}", "Some runs failed."),
}


def settings_text(settings: dict[str, object]) -> str:
    return ", ".join(
        f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items()
    )


class PartTables:
    def __init__(self, comparison: Comparison) -> None:
        self.c = c = comparison
        self._cells = c.cells.to_dict("index")
        self._tests = c.per_problem.to_dict("index")
        self._marks: dict[str, str] = {}
        self._notes = [RULES[c._options.ties]]
        if unequal_budgets(c._samples):
            self._notes.append(f"Budgets are unequal: {costs(c)}.")
        for name in c.algorithms if c._study.algorithms else ():
            used = c._runs["settings"][c._runs["algorithm"] == name].unique()
            if changes := [
                settings_text(s) for each in used if (s := c._study.changed_settings(name, each))
            ]:
                rounds, letter = divmod(len(self._marks), 26)
                self._marks[name] = string.ascii_lowercase[letter] * (rounds + 1)
                self._notes.append(f"{self._marks[name]}: {name} with {' or '.join(changes)}.")

    def name(self, algorithm: str, bold: bool = False) -> Entry:
        return Entry(algorithm, bool(bold), self._marks.get(algorithm, ""))

    def notes(self, problems: list[str] | None = None, *first: str) -> list[str]:
        cells = self.c.cells.loc[problems or []]
        flags = [f"{sign} {text}" for column, (sign, text) in _FLAGS.items() if cells[column].any()]
        return [*first, *flags, *self._notes]

    def flags(self, problem: str, algorithm: str) -> str:
        cell = self._cells.get((problem, algorithm), {})
        return "".join(sign for column, (sign, _) in _FLAGS.items() if cell.get(column))

    def _value(self, problem: str, algorithm: str, statistic: str, mark: str = "") -> Entry:
        """Bold: the best rank in the ranked statistic, and the best value in the others."""
        if (cell := self._cells.get((problem, algorithm))) is None:
            return Entry(NOTHING)
        samples = self.c._samples[problem]
        if statistic == self.c._options.summary:
            bold = cell["rank"] == min(sample.rank for sample in samples.values())
        else:
            flip = -1 if statistic != "sd" and samples[algorithm].runs["maximize"].iloc[0] else 1
            values = (flip * self._cells[problem, name][statistic] for name in samples)
            top = min((value for value in values if not math.isnan(value)), default=math.nan)
            bold = digits(flip * top) == digits(cell[statistic])
        bold = bold and len(samples) > 1 and not math.isnan(cell[statistic])
        return number(cell[statistic], 3 if statistic == "sd" else 6, bold=bold, mark=mark)

    def _verdict(self, problem: str, algorithm: str) -> str:
        return str(self._tests.get((problem, algorithm), {}).get("verdict", ""))

    def _tally_rows(
        self, names: list[str], labels: int, tally: pd.DataFrame | None = None
    ) -> list[Row]:
        tally = self.c.tally if tally is None else tally
        counts = [
            "/".join(map(str, tally.loc[name])) if name in tally.index else "" for name in names
        ]
        return [["+/=/-", *[""] * (labels - 1), *counts]] if len(tally) else []

    @property
    def _verdict_note(self) -> list[str]:
        c = self.c
        return [
            f"Verdicts: {c.control} is significantly better (+), not significantly different (=) "
            "or "
            f"worse (-); two-sided {c._options.test} test at {c._options.alpha:g}, Holm-adjusted "
            "on each problem."
        ] * bool(self._tests)

    def summary(self) -> Table:
        c, statistic = self.c, self.c._options.summary
        body: list[Row] = [
            [
                p,
                *(
                    self._value(p, a, statistic, self._verdict(p, a) + self.flags(p, a))
                    for a in c.algorithms
                ),
            ]
            for p in c.problems
        ]
        ranks = c.mean_ranks
        foot = self._tally_rows(c.algorithms, 1)
        if len(ranks):
            foot.append(
                [
                    "Mean rank",
                    *(fixed(ranks[a], bold=ranks[a] == ranks.min()) for a in c.algorithms),
                ]
            )
        return Table(
            "summary",
            f"{statistic.capitalize()} result on each problem, with the best in bold.",
            ["Problem", *map(self.name, c.algorithms)],
            [body, foot],
            c.cells[statistic].unstack().reindex(index=c.problems, columns=c.algorithms),
            self.notes(c.problems, *self._verdict_note),
        )

    def statistics(self) -> Table:
        c = self.c
        groups: list[list[Row]] = [
            [
                [p * (key == "best"), label]
                + [self._value(p, a, key, self.flags(p, a) * (key == "best")) for a in c.algorithms]
                for key, label in STATISTICS.items()
            ]
            for p in c.problems
        ]
        return Table(
            "statistics",
            "Statistics of the final results, with the best in bold.",
            ["Problem", "", *map(self.name, c.algorithms)],
            [*groups, self._tally_rows(c.algorithms, 2)],
            c.cells,
            self.notes(c.problems, *self._verdict_note),
            labels=2,
        )

    def of_problem(self, problem: str) -> Table:
        rows: list[Row] = []
        for a in (name for name in self.c.algorithms if (problem, name) in self._cells):
            cell, test = self._cells[problem, a], self._tests.get((problem, a))
            name = self.name(a)
            rows.append([name._replace(mark=name.mark + self.flags(problem, a))])
            rows[-1] += [self._value(problem, a, key) for key in STATISTICS]
            rows[-1] += [
                number(cell["rank"]),
                fixed(cell["runs"], 0),
                fixed(cell["evaluations"], 0),
            ]
            rows[-1] += (
                [number(test["p_holm"], 2), fixed(test["a12"]), test["verdict"]]
                if test
                else [""] * 3
            )
        header = [
            "Algorithm",
            *STATISTICS.values(),
            "Rank",
            "Runs",
            "Evaluations",
            "p (Holm)",
            "A12",
            "",
        ]
        data = self.c.cells.join(self.c.per_problem).loc[[problem]]
        notes = self.notes([problem], *self._verdict_note)
        return Table(problem, f"Final results on {problem}.", [*header], [rows], data, notes)

    def p_values(self) -> Iterator[Table]:
        c, rivals, alpha = self.c, self.c._rivals, self.c._options.alpha
        for key, what, verdict in (
            ("p_value", "Unadjusted", "verdict_raw"),
            ("p_holm", "Holm-adjusted", "verdict"),
        ):
            body: list[Row] = [[p] for p in c.problems]
            for row, problem in zip(body, c.problems, strict=True):
                for test in (self._tests.get((problem, name)) for name in rivals):
                    row.append(
                        number(test[key], 3, bold=test[key] < alpha, mark=test[verdict])
                        if test
                        else NOTHING
                    )
            if self._tests:
                yield Table(
                    key.replace("_", "-"),
                    f"{what} p-values of the {c._options.test} test against {c.control}; below "
                    f"{alpha:g} in bold. + means that {c.control} is better.",
                    ["Problem", *map(self.name, rivals)],
                    [body, self._tally_rows(rivals, 1, c._tally(verdict))],
                    c.per_problem[[key, "a12", verdict]],
                    self.notes(),
                )

    def ranks(self) -> Table:
        c = self.c
        data = pd.concat([c.mean_ranks, c.holm, c.tally, c.bayesian], axis=1).rename_axis(
            "algorithm"
        )
        data = data.rename(columns={"+": "wins", "=": "ties", "-": "losses"})
        data["evaluations"] = c.cells["evaluations"].groupby("algorithm").mean()
        columns: dict[str, list[Entry | str]] = {
            "Algorithm": [self.name(name) for name in data.index],
            "Mean rank": [fixed(r, 3, bold=r == c.mean_ranks.min()) for r in data["mean_rank"]],
        }
        notes = []
        if c._study.results is not None:
            columns["Evaluations"] = [fixed(count, 0) for count in data["evaluations"]]
        if len(c.tally):
            columns["+/=/-"] = self._tally_rows(list(data.index), 1)[0][1:]
            notes += self._verdict_note
        if len(c.holm):
            columns["p (Holm)"] = [number(p, 2, bold=p < c._options.alpha) for p in data["p_holm"]]
            f = c.friedman
            notes.append(
                f"Friedman's tie-corrected chi-square is {f['statistic']:.2f} "
                f"({p_text(f['p_value'])}); "
                f"Iman and Davenport's F is {f['iman_davenport_f']:.2f} "
                f"({p_text(f['iman_davenport_p_value'])}). Nemenyi's critical difference is "
                f"{c.critical_difference:.3f}. p (Holm) compares a mean rank with {c.control}'s."
            )
        if len(c.bayesian):
            for label, key in zip(("P(+)", "P(=)", "P(-)"), c.bayesian.columns, strict=True):
                columns[label] = [fixed(p) for p in data[key]]
            notes.append(
                f"P(+), P(=), P(-): the Bayesian signed-rank test's chances that {c.control} is "
                "better, "
                f"practically equivalent (within {c._options.rope * 100:g}%) or worse."
            )
        caption = f"Ranks by {c._options.summary} result; 1 is best."
        rows = [list(row) for row in zip(*columns.values(), strict=True)]
        return Table("ranks", caption, [*columns], [rows], data, self.notes(None, *notes))

    def pairwise(self) -> Iterator[Table]:
        c, tests = self.c, self.c.pairwise.to_dict("index")
        body: list[Row] = [[self.name(first)] for first in c.algorithms[:-1]]
        for row, first in zip(body, c.algorithms, strict=False):
            for test in (tests.get((first, second)) for second in c.algorithms[1:]):
                row.append(
                    number(test["p_holm"], 2, bold=test["verdict"] != "=", mark=test["verdict"])
                    if test
                    else ""
                )
        if tests:
            caption = (
                "Signed-rank tests across problems, Holm-adjusted over all pairs. + means that the "
                "row's algorithm is better. Problems with large values weigh most."
            )
            yield Table(
                "pairwise",
                caption,
                ["", *map(self.name, c.algorithms[1:])],
                [body],
                c.pairwise,
                self.notes(),
            )

    def success(self) -> Iterator[Table]:
        c, cells = self.c, self.c.success.to_dict("index")
        body: list[Row] = []
        for problem in c.success.index.unique("problem"):
            own = [cells.get((problem, name), {"success_rate": 0}) for name in c.algorithms]
            least = c.success.loc[problem, "ert"].min()
            body.append([problem] + [
                Entry(f"{cell['ert']:,.0f} ({cell['success_rate']:.0%})", cell["ert"] == least)
                if cell["success_rate"] else NOTHING
                for cell in own
            ])  # fmt: skip
        if body:
            caption = (
                "Expected running time, in evaluations, to an error of 1e-8 inside the box, and "
                "the "
                "share of runs that got there."
            )
            yield Table(
                "success",
                caption,
                ["Problem", *map(self.name, c.algorithms)],
                [body],
                c.success,
                self.notes(),
            )

    def common_budget(self) -> Iterator[Table]:
        if (cut := self.c.at_common_budget) is None or not len(cut.mean_ranks):
            return
        budgets = sorted(cut._runs["max_evaluations"].unique())
        amount = f"{budgets[0]:,}" + (f" to {budgets[-1]:,}" if len(budgets) > 1 else "")
        data = pd.DataFrame({"at_common_budget": cut.mean_ranks, "as_run": self.c.mean_ranks})
        data = data.loc[cut.mean_ranks.index].rename_axis("algorithm")
        body: list[Row] = [
            [
                self.name(name),
                *(fixed(row[key], 3, bold=row[key] == data[key].min()) for key in data),
            ]
            for name, row in data.iterrows()
        ]
        caption = (
            f"Mean ranks at the largest budget common to all ({amount} evaluations), read from the "
            "logs. The schedules of the algorithms that spent more were cut short there, which may "
            "understate them; a campaign with an evaluation budget settles it."
        )
        yield Table(
            "common-budget",
            caption,
            ["Algorithm", "At equal cost", "As run"],
            [body],
            data,
            self.notes(),
        )
