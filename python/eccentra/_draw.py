"""Draws the program's figures with matplotlib.

The program also runs this file by itself, with the formats and then the names of NAME.figure.json files in
the current folder. So it imports nothing of the package.
"""

from __future__ import annotations

import io
import json
import math
import re
import sys
import warnings
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, NullFormatter

Data = dict[str, Any]

# Okabe and Ito's colours, each with its own dash, symbol and filling, as gnuplot is given them.
PENS = [
    ("#0072B2", (), "o", True),
    ("#D55E00", (5, 2.5), "s", False),
    ("#009E73", (1.2, 1.8), "^", True),
    ("#000000", (6, 2, 1.2, 2), "x", True),
    ("#CC79A7", (2.5, 2), "D", True),
    ("#E69F00", (6, 2, 1.2, 2, 1.2, 2), "o", False),
    ("#56B4E9", (10, 2.5), "v", False),
    ("#666666", (1.2, 4), "+", True),
]
SHADES = LinearSegmentedColormap.from_list(
    "eccentra", ["#F2DC5D", "#6FBF8E", "#2E8BAE", "#23407F", "#140F33"]
)
LETTER_WIDTH = 0.085  # [inch]
LEGEND_ROW = 0.22  # [inch]
LEGEND_SAMPLE = 0.7  # [inch]


class NotebookFigure(Figure):
    """A figure that a notebook shows, whether or not pyplot has been imported."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def words(label: Data, width: float) -> str:
    """A label for matplotlib. A user's text stays as it is, but is shortened to `width` [inch]."""
    half = int(width / LETTER_WIDTH) // 2
    text = "\n".join(
        line if label["markup"] or len(line) <= 2 * half + 1 else f"{line[:half]}…{line[-half:]}"
        for line in label["text"].split("\n")
    ).replace("$", r"\$")
    return re.sub(r"([_^])([A-Za-z0-9])", r"$\1\\mathregular{\2}$", text) if label["markup"] else text


def draw_series(axes: Axes, series: Data, label: str, over_map: bool) -> Any:  # noqa: ANN401
    colour, dash, symbol, filled = PENS[series["style"] % len(PENS)]
    x, y, upper = (np.array(series[key], dtype=float) for key in ("x", "y", "upper"))
    if series["mark"] == "band":
        return axes.fill_between(x, y, upper, color=colour, alpha=0.2, linewidth=0, label=label)
    stroke: Data = {"color": colour, "linewidth": 1.4, "linestyle": (0, dash) if dash else "-"}
    points: Data = {"marker": symbol, "markersize": 4.5, "markerfacecolor": colour if filled else "none"}
    border = [withStroke(linewidth=4.5, foreground="white")] if over_map else []
    styles: dict[str, Data] = {
        "line": stroke,
        "bold_line": {**stroke, "linewidth": 2.3, "path_effects": border},
        "faint_line": {"color": "#A0A0A0", "linewidth": 0.7},
        "points": {**stroke, **points, "linestyle": "none"},
        "faint_points": {"color": "#909090", "marker": "o", "markersize": 1.2, "linestyle": "none"},
        "line_and_points": {**stroke, **points},
    }
    return axes.plot(x, y, label=label, **styles[series["mark"]])[0]


def draw_map(figure: Figure, axes: Axes, cells: Data, height: float) -> None:
    scale = cells["scale"]
    values = np.array(cells["values"], dtype=float).reshape(len(cells["x_edges"]) - 1, -1)
    norm = (LogNorm if scale["logarithmic"] else Normalize)(scale["from"], scale["to"])
    mesh = axes.pcolormesh(cells["x_edges"], cells["y_edges"], values.T, cmap=SHADES, norm=norm)
    mesh.set_rasterized(values.size > 2500)
    mesh.set_edgecolor("face")
    mesh.set_linewidth(0.2)
    bar = figure.colorbar(mesh, ax=axes, label=words(scale["label"], height))
    if scale["marked"] is not None:
        bar.ax.axhline(scale["marked"], color=PENS[1][0], linewidth=2)


def set_axes(axes: Axes, panel: Data, width: float, height: float) -> None:
    for name, axis, length in (("x", axes.xaxis, width), ("y", axes.yaxis, height)):
        given = panel[name]
        if given["logarithmic"]:
            axes.set(**{f"{name}scale": "log"})
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            if np.ptp(np.log10(axis.get_view_interval())) > 1:
                axis.set_minor_formatter(NullFormatter())
        axis.set_label_text(words(given["label"], length))
    for name in ("x", "y"):
        ends = panel[name]["from"], panel[name]["to"]
        if ends != (None, None) and ends[0] != ends[1]:
            axes.set(**{f"{name}lim": ends})
    axes.set_title(words(panel["title"], width - 0.6), fontsize="medium", y=1)
    if panel["map"] is None:
        axes.grid(color="#E4E4E4", linewidth=0.6)
    axes.set_axisbelow(True)


def figure_from(data: Data) -> Figure:
    panels, width, height = data["panels"], data["panel_width"], data["panel_height"]
    columns = min(data["columns"], len(panels))
    rows = math.ceil(len(panels) / columns)
    figure = NotebookFigure(layout="constrained")
    grid = figure.add_gridspec(rows, columns)
    entries: dict[str, Any] = {}
    for number, panel in enumerate(panels):
        axes = figure.add_subplot(grid[number])
        if panel["map"]:
            draw_map(figure, axes, panel["map"], height)
        for series in panel["series"]:
            label = words(series["label"], width * columns - 2 * LEGEND_SAMPLE)
            drawn = draw_series(axes, series, label, panel["map"] is not None)
            if label and series["in_legend"]:
                entries.setdefault(label, drawn)
        set_axes(axes, panel, width, height)
    below = add_legend(figure, entries, width * columns)
    figure.set_size_inches(width * columns, height * rows + below)
    share = below / (height * rows + below)
    figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))
    return figure


def add_legend(figure: Figure, entries: dict[str, Any], width: float) -> float:
    """Puts one legend under all the panels, and returns its height [inch]."""
    if not entries:
        return 0
    longest = max(len(re.sub(r"\\mathregular|[$_^{}]", "", label)) for label in entries)
    rows = math.ceil(len(entries) / max(1, int(width / (LEGEND_SAMPLE + LETTER_WIDTH * longest))))
    # matplotlib hides a label that starts with an underscore, so the labels are set afterwards.
    blanks = [" "] * len(entries)
    options: Data = {"loc": "lower center", "frameon": False, "handlelength": 3}
    legend = figure.legend(list(entries.values()), blanks, ncols=math.ceil(len(entries) / rows), **options)
    for text, label in zip(legend.get_texts(), entries):
        text.set_text(label)
    return LEGEND_ROW * rows + 0.16


def main(formats: str, *names: str) -> None:
    warnings.simplefilter("ignore")
    mpl.rcdefaults()  # as gnuplot reads no start-up file
    mpl.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "eccentra", "pdf.fonttype": 42})
    undated: dict[str, Data] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
    for name in names:
        with open(f"{name}.figure.json", encoding="utf-8") as file:
            figure = figure_from(json.load(file))
        engine: Any = figure.get_layout_engine()
        engine.execute(figure)  # once, and not again for each format
        figure.set_layout_engine(None)
        for kind in formats.split(","):
            figure.savefig(f"{name}.{kind}", dpi=140, metadata=undated[kind])


if __name__ == "__main__":
    main(*sys.argv[1:])
