"""The right half of a section as a table of blocks, each filled with one material.

Upright lines of the table lean with the trace's walls, so a trapezoid needs no staircase. Another
kind of line needs only another table: the mesh and the solvers know nothing else of the geometry.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from roughfit.models.basics import Real
from roughfit.section.geometry import Section

# A line over a plane is a dipole, so walls this many line sizes away shift its energy by about 1e-4.
FAR = 60.0


@dataclass(frozen=True)
class Layout:
    """`fill[column, row]` is "air", "trace", "ground" or a dielectric layer's name.

    `x_base` and `x_top` place the upright lines at the trace's base (y = 0) and at its top.
    A coplanar line's vias stand at x = `fence`.
    """

    x_base: Real
    x_top: Real
    y: Real
    thickness: float
    fill: NDArray[np.str_]
    fence: float = np.inf


def lay_out(section: Section) -> Layout:
    """The blocks of a section, from the symmetry plane outwards and from the bottom up."""
    lateral = section.width + (section.spacing or 0) + (section.gap or 0)
    far = FAR * (lateral + section.below + section.thickness + (section.above or section.mask_thickness or 0))
    columns = _columns(section, far)
    y = _levels(section, far)
    fill = [[_material(section, kind, (low + high) / 2) for low, high in pairwise(y)] for *_, kind in columns]
    return Layout(
        x_base=np.array([0, *(right for right, _, _ in columns)]),
        x_top=np.array([0, *(right + lean * section.inset for right, lean, _ in columns)]),
        y=np.array(y),
        thickness=section.thickness,
        fill=np.array(fill),
        fence=columns[-2][0] if section.gap else np.inf,
    )


def _columns(section: Section, far: float) -> list[tuple[float, int, str]]:
    """Each column's right edge, which way that edge leans, and what stands in it at the trace's level."""
    coat = (section.mask_thickness or 0) * float(np.hypot(1, section.inset / section.thickness))

    def has_room(opening: float) -> bool:
        return bool(coat and opening + 2 * min(section.inset, 0) > 2.1 * coat)

    beside = "skirt" if coat else "open"
    columns, edge = [], section.width / 2
    if section.spacing:
        inner = section.spacing / 2
        columns += [(inner - coat, 1, "open")] * has_room(section.spacing) + [(inner, 1, beside)]
        edge = inner + section.width
    columns.append((edge, -1, "trace"))
    if section.gap is None:
        return columns + [(edge + coat, -1, "skirt")] * bool(coat) + [(far, 0, "open")]
    ground = edge + section.gap
    columns += [(edge + coat, -1, "skirt"), (ground - coat, 1, "open")] * has_room(section.gap)
    fence = ground + section.below + abs(section.inset)
    return [*columns, (ground, 1, beside), (fence, 0, "ground"), (far, 0, "ground")]


def _levels(section: Section, far: float) -> list[float]:
    top, mask = section.thickness, section.mask_thickness
    levels = [-far, -section.below - section.plane_thickness, -section.below, 0, top, far]
    if section.above:
        levels += [top + section.above, top + section.above + section.plane_thickness]
    if mask:
        levels += [top + mask] + [mask] * bool(abs(mask / top - 1) > 0.013)
    return sorted(levels)


def _material(section: Section, column: str, y: float) -> str:
    top, mask = section.thickness, section.mask_thickness or 0
    if y < 0:
        return "below" if y > -section.below else "ground" if y > -section.below - section.plane_thickness else "air"
    if y < top and column in ("trace", "ground"):
        return column
    if section.above:
        ceiling = top + section.above
        return "above" if y < ceiling else "ground" if y < ceiling + section.plane_thickness else "air"
    return "mask" if y < mask + top * (column != "open") else "air"
