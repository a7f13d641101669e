"""SVG elements, in points from the top left corner."""

from html import escape

import numpy as np
from numpy.typing import ArrayLike

INK, GRID = "#1a1a1a", "#e6e9ec"
FONT_SIZE = 9.0


def outline(x: ArrayLike, y: ArrayLike) -> str:
    """Path data through the points, broken wherever one is NaN."""
    across, down = np.broadcast_arrays(np.atleast_1d(x), np.atleast_1d(y))
    shown = np.isfinite(across + down)
    moves = np.where(np.append(False, shown[:-1]), "L", "M")
    steps = zip(moves[shown].tolist(), across[shown].tolist(), down[shown].tolist(), strict=True)
    return "".join(f"{move}{a:.2f} {b:.2f}" for move, a, b in steps)


def line(x: ArrayLike, y: ArrayLike, colour: str = INK, width: float = 0.8, dashed: bool = False) -> str:
    dashes = f' stroke-dasharray="{5 * width:g},{3 * width:g}"' * dashed
    data = outline(x, y)
    return data and f'<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width:g}"{dashes}/>'


def area(x: ArrayLike, y: ArrayLike, colour: str, opacity: float = 1, edge: float = 0) -> str:
    stroke = f' stroke="{colour}" stroke-width="{edge:g}" stroke-opacity="{opacity:g}"' * (edge > 0)
    data = outline(x, y)
    return data and f'<path d="M{data[1:].replace("M", "L")}Z" fill="{colour}" fill-opacity="{opacity:g}"{stroke}/>'


def dots(x: ArrayLike, y: ArrayLike, colour: str, radius: float) -> str:
    places = np.column_stack([x, y])
    centres = places[np.isfinite(places).all(axis=1)].tolist()
    return "".join(f'<circle cx="{a:.2f}" cy="{b:.2f}" r="{radius:g}" fill="{colour}"/>' for a, b in centres)


def text(x: float, y: float, words: str, anchor: str = "start", upright: bool = False) -> str:
    """`y` is the middle of the letters, and `anchor` says which of their start, middle and end is at `x`."""
    place = f"translate({x:.2f} {y:.2f})" + " rotate(-90)" * upright
    font = f'font-family="DejaVu Sans, Verdana, Arial, sans-serif" font-size="{FONT_SIZE:g}" fill="{INK}"'
    return f'<text transform="{place}" y="{0.36 * FONT_SIZE:g}" text-anchor="{anchor}" {font}>{escape(words)}</text>'


def text_width(words: str) -> float:
    """An estimate, since the viewer chooses the font."""
    return FONT_SIZE * sum(0.33 if letter in " .,()fijlrtI" else 0.65 for letter in words)
