"""Profilometer and AFM formats, through the optional surfalize package."""

import hashlib
import re
import warnings
from pathlib import Path

import numpy as np

from roughfit.errors import InputError
from roughfit.inputs.text import MEGABYTE, Source
from roughfit.models.basics import Real

SUFFIXES = re.compile(r"\.(al3d|fits?|fts|gwy|hdat|lext|nms|p?oir|opd|os3d|plux?|sdf|sflz|sur|tmd|vk\d|x3p|zmg|zon)")
# A .dat file is Zygo's if it starts so, and text otherwise.
ZYGO_MARK = b"\x88\x1b\x03"
MICRON = 1e-6


def is_instrument_file(path: Path) -> bool:
    """A file that cannot be opened is left to the text reader, which says why."""
    try:
        with path.open("rb") as file:
            start = file.read(len(ZYGO_MARK))
    except (OSError, ValueError):
        return False
    return bool(SUFFIXES.fullmatch(path.suffix.lower())) or start == ZYGO_MARK


def read_instrument(path: Path, largest: int) -> tuple[Real, tuple[float, ...], Source]:
    """The heights, and the pitch along y and x, in metres."""
    if path.stat().st_size > largest:
        raise InputError(f"over the limit of {largest // MEGABYTE} MB. Crop the scan.")
    try:
        from surfalize import Surface
    except ImportError:
        raise InputError(
            "this format needs surfalize. Install roughfit with its [scans] extra, or export the scan as CSV."
        ) from None
    try:
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            surface = Surface.load(path)
        # When its reader fails, surfalize tries all the others, and one of them may make something of the bytes.
        if any("suffix" in str(complaint.message) for complaint in complaints):
            raise ValueError("its content does not match its suffix")
    except Exception as error:
        raise InputError(
            f"surfalize cannot read it ({str(error)[:200]}). Save it again, or export it as CSV."
        ) from None
    source = Source(path.name, hashlib.sha256(path.read_bytes()).hexdigest())
    heights = np.asarray(surface.data, dtype=float) * MICRON
    return np.where(np.isfinite(heights), heights, np.nan), (surface.step_y * MICRON, surface.step_x * MICRON), source
