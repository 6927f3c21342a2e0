"""Results as Markdown tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from benchmarks.bench import GODEL, Absent, Late, Outcome, Run

NOTHING, SPEED_UP, MEAN = "–", "speed-up", "geometric mean"


@dataclass(frozen=True)
class Ratio:
    """How many times faster one run is than another; a lower bound if the other was stopped."""

    value: float
    at_least: bool = False

    @staticmethod
    def parse(text: str) -> Ratio:
        return Ratio(float(text.strip("> x")), text.startswith(">"))

    def __str__(self) -> str:
        return (
            f"{'> ' if self.at_least else ''}{self.value:.{3 if self.value < 0.1 else 2 if self.value < 10 else 1}f}x"
        )


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def __str__(self) -> str:
        widths = [max(3, *map(len, column)) for column in zip(self.header, *self.rows, strict=True)]
        rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
        lines = (
            " | ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
            for row in (self.header, rule, *self.rows)
        )
        return f"**{self.title}**\n\n" + "\n".join(f"| {line} |" for line in lines)


def cell(outcome: Outcome, show: Callable[[Run], str]) -> str:
    match outcome:
        case Late(limit):
            return f"> {limit:g} s"
        case Absent(reason):
            return reason
        case Run():
            return show(outcome)


def duration(seconds: float) -> str:
    if seconds >= 0.1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.1f} µs"


def whole(outcome: Outcome) -> str:
    return cell(outcome, lambda run: f"{duration(run.seconds)}, {run.peak / 1e6:,.0f} MB")


def within(outcome: Outcome) -> str:
    """A stopped process may have spent its time on reading, so nothing is known of the time within."""
    return "stopped" if isinstance(outcome, Late) else cell(outcome, lambda run: duration(run.within))


def speed_up(ours: Outcome, others: Iterable[Outcome], inner: bool = False) -> Ratio | None:
    """The time of the fastest of the others over ours, for whole processes or within them."""
    if not isinstance(ours, Run):
        return None
    times = [
        (other.limit, True) if isinstance(other, Late) else (other.within if inner else other.seconds, False)
        for other in others
        if isinstance(other, Run) or (isinstance(other, Late) and not inner)
    ]
    if not times:
        return None
    seconds, stopped = min(times)
    return Ratio(seconds / max(ours.within if inner else ours.seconds, 1e-6), stopped)


def slow_down(outcome: Outcome, base: Outcome) -> str:
    """The time within one process over that within another."""
    return str(speed_up(base, [outcome], inner=True) or NOTHING)


def _mean_row(ratios: Sequence[Ratio], columns: int) -> list[list[str]]:
    """A last row with the geometric mean, if there are several ratios."""
    if len(ratios) < 2:
        return []
    mean = Ratio(geometric_mean(ratio.value for ratio in ratios), any(ratio.at_least for ratio in ratios))
    return [[MEAN, *[""] * (columns - 2), str(mean)]]


def comparison(title: str, results: Mapping[str, Mapping[str, Outcome]], inner: bool = False) -> Table:
    """A row for each workload and a column for each system, then the speed-up over the fastest peer."""
    systems = list(next(iter(results.values()), ()))
    rows, ratios = [], []
    for name, outcomes in results.items():
        ratio = speed_up(outcomes[GODEL], [outcomes[who] for who in systems if who != GODEL], inner)
        rows.append([name, *map(within if inner else whole, outcomes.values()), str(ratio or NOTHING)])
        if ratio:
            ratios.append(ratio)
    header = ["workload", *systems, SPEED_UP]
    return Table(title, header, rows + _mean_row(ratios, len(header)))
