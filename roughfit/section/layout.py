"""The right half of a section as a table of blocks, each filled with one material.

Upright lines of the table lean with the trace's walls, so a trapezoid needs no staircase. Another
kind of line needs only another table: the mesh and the solvers know nothing else of the geometry.
"""

from dataclasses import dataclass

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
    """

    x_base: Real
    x_top: Real
    y: Real
    thickness: float
    fill: NDArray[np.str_]


def lay_out(section: Section) -> Layout:
    """The blocks of a section, from the symmetry plane outwards and from the bottom up."""
    top, edge = section.thickness, section.width / 2
    far = FAR * (section.width + section.below + top + (section.above or 0))
    rows = [
        (-section.below - section.plane_thickness, ("air", "air")),
        (-section.below, ("ground", "ground")),
        (0.0, ("below", "below")),
    ]
    if section.above is None:
        rows += [(top, ("trace", "air")), (far, ("air", "air"))]
    else:
        rows += [
            (top, ("trace", "above")),
            (top + section.above, ("above", "above")),
            (top + section.above + section.plane_thickness, ("ground", "ground")),
            (far, ("air", "air")),
        ]
    return Layout(
        x_base=np.array([0, edge, far]),
        x_top=np.array([0, edge - section.inset, far]),
        y=np.array([-far, *(upper for upper, _ in rows)]),
        thickness=top,
        fill=np.array([blocks for _, blocks in rows]).T,
    )
