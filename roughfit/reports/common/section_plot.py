"""The cross-section, drawn to scale from the solver's own layout."""

import numpy as np

from roughfit.reports.chart import Axes, Figure
from roughfit.reports.common import canvas
from roughfit.section.geometry import Section
from roughfit.section.layout import lay_out

COLOURS = {"trace": "#c8772e", "ground": canvas.COPPER, "below": "#b7d9bd", "above": "#dcecd5", "mask": "#3f8a50"}
MICRONS = 1e6


def cross_section(figure: Figure, section: Section) -> None:
    layout = lay_out(section)
    axes = figure.drawing()
    bottom, top = layout.y[1], layout.y[-2]
    height = top - bottom
    edge = layout.x_base[-2]
    reach = max(edge + 1.6 * height, 1.6 * edge)
    # Metal goes on last, so that no neighbour's edge covers it.
    for (column, row), material in sorted(np.ndenumerate(layout.fill), key=lambda cell: cell[1] in ("trace", "ground")):
        if material in COLOURS:
            y = layout.y[[row, row, row + 1, row + 1]]
            columns = [column, column + 1, column + 1, column]
            lean = np.clip(y / layout.thickness, 0, 1) * (layout.x_top - layout.x_base)[columns]
            x = np.minimum(layout.x_base[columns] + lean, reach)
            for side in (1, -1):
                axes.area(side * x, y, COLOURS[material], edge=0.4)

    thickness, gap = section.thickness, 0.09 * height
    centre = (section.spacing + section.width) / 2 if section.spacing else 0
    left, right = centre - section.width / 2, centre + section.width / 2
    over = thickness + (section.mask_thickness or 0) + gap
    _dimension(axes, (left, -gap), (right, -gap), "width", section.width)
    if section.top_width:
        _dimension(axes, (left + section.inset, over), (right - section.inset, over), "top", section.top_width)
    if section.spacing:
        _dimension(axes, (-left, -4 * gap), (left, -4 * gap), "spacing", section.spacing)
    if section.gap:
        _dimension(axes, (-right - section.gap, over), (-right, over), "gap", section.gap)
    x = edge + 0.2 * (reach - edge)
    _dimension(axes, (x, -section.below), (x, 0), "below", section.below)
    if section.above:
        _dimension(axes, (x, thickness), (x, thickness + section.above), "above", section.above)
    axes.note((-reach + gap / 2, -gap), f"copper {thickness * MICRONS:.4g} µm thick", (0, -5))
    axes.x.fixed, axes.y.fixed = (-reach, reach), (bottom - 0.02 * height, max(top + 0.02 * height, over + 2.5 * gap))


def _dimension(axes: Axes, start: tuple[float, float], stop: tuple[float, float], name: str, size: float) -> None:
    axes.arrow(start, stop)
    middle, label = ((start[0] + stop[0]) / 2, (start[1] + stop[1]) / 2), f"{name} {size * MICRONS:.4g} µm"
    if start[0] == stop[0]:
        axes.note(middle, label, (5, 0))
    else:
        axes.note(middle, label, (0, 9 * np.sign(start[1])), "middle")
