"""The chart of speed-ups."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from benchmarks.tables import MEAN, Ratio

_FASTER, _SLOWER = "#2b6cb0", "#dd6b20"


def draw(tables: Mapping[str, Mapping[str, Ratio]], path: Path) -> None:
    """A bar for each workload, from 1x on a logarithmic axis, grouped by table."""
    values = [ratio.value for ratios in tables.values() for ratio in ratios.values()]
    lines = len(values) + 1.5 * len(tables)
    height = 0.9 + 0.22 * lines
    figure = Figure(figsize=(8, height))
    figure.subplots_adjust(left=0.31, right=0.98, bottom=0.55 / height, top=1 - 0.4 / height)
    axes = figure.subplots()
    beside = axes.get_yaxis_transform()
    line = 0.0
    for title, ratios in tables.items():
        axes.text(-0.42, line, title, transform=beside, va="center", weight="bold", size=9.5)
        for name, ratio in ratios.items():
            line += 1
            faster, weight = ratio.value >= 1, "bold" if name == MEAN else "normal"
            axes.barh(line, ratio.value - 1, left=1, height=0.7, color=_FASTER if faster else _SLOWER)
            axes.text(-0.4, line, name, transform=beside, va="center", size=9, weight=weight)
            side = "left" if faster else "right"
            axes.text(ratio.value, line, f" {ratio} ", va="center", ha=side, size=8.5, weight=weight)
        line += 1.5
    low, high = min(0.8, *values) / 1.8, max(2, *values) * 1.8
    axes.set(xscale="log", xlim=(low, high), ylim=(line - 0.5, -1), yticks=[], axisbelow=True)
    ticks = [tick for power in range(-3, 5) for tick in (10.0**power, 3 * 10.0**power) if low <= tick <= high]
    axes.set_xticks(ticks, [f"{tick:g}x" for tick in ticks])
    axes.minorticks_off()
    axes.grid(axis="x", color="#e2e2e2")
    axes.axvline(1, color="#333333", linewidth=1)
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.set_xlabel("the fastest peer's time over godelpy's (right of 1x: godelpy is faster)", size=9)
    figure.suptitle("Speed-up over the fastest peer", weight="bold", y=1 - 0.1 / height)
    with matplotlib.rc_context({"svg.hashsalt": "godelpy"}):  # the same figures give the same file
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
