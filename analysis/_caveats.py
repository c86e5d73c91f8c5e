"""What a comparison leaves out, and what its reader should be warned of, in sentences."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ._anytime import unequal_budgets

if TYPE_CHECKING:
    from ._comparison import Comparison


def listed(names: Iterable[str]) -> str:
    *most, last = names
    return f"{', '.join(most)} and {last}" if most else last


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _cells(pairs: Iterable[tuple[str, str]]) -> str:
    problems: dict[str, list[str]] = {}
    for problem, algorithm in pairs:
        problems.setdefault(algorithm, []).append(problem)
    return "; ".join(f"{algorithm} on {listed(own)}" for algorithm, own in problems.items())


def notes(comparison: "Comparison") -> list[str]:
    return [*warnings(comparison), *_left_out(comparison)]


def warnings(c: "Comparison") -> Iterator[str]:
    if unequal_budgets(c._samples):
        yield f"Budgets are unequal: {costs(c)}."
    for column, what in {
        "outside_box": "ended outside the box",
        "below_optimum": "ended clearly beyond the known optimum",
        "infeasible": (
            "found no feasible, finite result, which ranks last; values are those of the rest"
        ),
    }.items():
        if total := int(c.cells[column].sum()):
            yield f"{plural(total, 'run')} {what}: {_cells(c.cells.index[c.cells[column] > 0])}."
    pairs = [(p, a) for p in c._part.problems for a in c._part.algorithms]
    if failed := {pair: c._study.failed[pair] for pair in pairs if pair in c._study.failed}:
        yield f"{plural(sum(failed.values()), 'run')} failed and count nowhere: {_cells(failed)}."
    counts = c.cells["runs"] + c.cells["failed"]
    if short := [pair for pair, count in counts.items() if count < c._study.planned.get(pair, 0)]:
        yield f"Fewer runs are stored than were planned: {_cells(short)}."
    if c._study.results is not None:
        variety = c._runs.groupby("algorithm", observed=True)["settings"].nunique()
        for algorithm in variety.index[variety > 1]:
            yield f"{algorithm} has different settings on different problems."


def costs(c: "Comparison") -> str:
    """Evaluations per run, with the algorithms that spend about the same named together."""
    spent = c.cells["evaluations"].groupby("algorithm").mean()
    groups: dict[float, list[str]] = {}
    for name in c.algorithms:
        groups.setdefault(float(f"{spent[name]:.2g}"), []).append(name)
    return "evaluations per run are about " + "; ".join(
        f"{cost:,.0f} for {listed(groups[cost])}" for cost in sorted(groups, reverse=True)
    )


def _left_out(c: "Comparison") -> Iterator[str]:
    if absent := [name for name in c._part.algorithms if name not in c.algorithms]:
        yield f"Left out for having no runs: {listed(absent)}."
    if c._part.control not in (None, c.control):
        yield f"The control is {c.control}, because {c._part.control} has no runs here."
    lacking = [
        (p, a) for p in c._part.problems for a in c.algorithms if a not in c._samples.get(p, ())
    ]
    if lacking:
        yield (
            f"Missing cells: {_cells(lacking)}. Those problems are left out of the ranks and of "
            "the tests across problems."
        )
    if len(c.algorithms) == 1:
        yield "There is one algorithm, so nothing is tested."
        return
    if len(c._complete) < 2:
        yield "Tests across problems are left out: they need two problems with every algorithm."
    elif len(c.algorithms) == 2:
        yield (
            "Friedman's test, Holm's on mean ranks and the critical difference are left out: they "
            "need three algorithms. The signed-rank test compares two."
        )
    elif len(c._complete) < 6:
        yield f"With {len(c._complete)} problems, tests across problems are rough and find little."
    single = c.cells.index[c.cells["runs"] == 1]
    if len(single) == len(c.cells):
        yield "Tests per problem and the SD are left out: they need two runs in a cell."
    elif len(single):
        yield f"Tests per problem and the SD are left out where there is one run: {_cells(single)}."
    elif c.cells["runs"].max() < 5:
        yield "With fewer than five runs, tests per problem can hardly find a difference."
    if c._study.results is None:
        yield "Convergence, the ECDF and running times are left out: there are no logs."
    elif unknown := [p for p in c.problems if p not in c.success.index.get_level_values(0)]:
        yield f"The ECDF and running times leave out {listed(unknown)}: the optimum is unknown."
