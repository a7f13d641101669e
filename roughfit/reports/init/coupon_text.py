"""The commented coupon file that `roughfit init` writes."""

import os
from pathlib import Path

from roughfit.errors import InputError
from roughfit.extraction.proposal import TYPICAL_DK_EFF, Proposal, ProposedLine
from roughfit.models.basics import INCH

_SECTION = """\
# For Dk, Df and roughness, describe the cross-section: remove each leading '#' and put in your own sizes.
# Without it you get the line's loss, its effective Dk and Delta-L. '+-' gives one standard deviation.
# [section]
# kind = "stripline"          # or "microstrip", which has no 'above', or "coplanar", which also has a 'gap'
# width = "5 mil +- 5 %"      # at the base of the trace
# thickness = "0.7 mil"
# below = "5 mil"             # lower plane to trace base
# above = "4 mil"             # trace top to upper plane
"""
_SPACING = '# spacing = "6 mil"           # between the two traces, at the base\n'
_OPTIONS = """\
# The band is chosen from the data, unless you give one.
# [fit]
# band = ["0.1 GHz", "20 GHz"]

# Delta-L is given at the usual frequencies, unless you choose others. A failed limit makes the exit status 1.
# [delta_l]
# frequencies = ["4 GHz", "8 GHz"]
# limits = { "8 GHz" = "0.9 dB/in" }
"""


def coupon_text(proposal: Proposal, folder: Path) -> str:
    """The file's text, with its paths relative to `folder`."""
    origin = (
        f"# The lengths come from the file names. With the measured delays they give Dk_eff = {proposal.dk_eff:.2f}.\n"
        if proposal.dk_eff
        else f"# Fill in each length. The hints assume Dk_eff = {TYPICAL_DK_EFF}: a fit needs the true lengths.\n"
    )
    parts = [
        '# name = "A title for the report"\n',
        origin
        + "# Only differences in length count. Paths are relative to this file.\n"
        + "\n".join(_line(line, folder) for line in proposal.lines),
        _measurement(proposal, folder),
        _SECTION + _SPACING if proposal.ports else _SECTION,
        _OPTIONS,
    ]
    return "\n".join(filter(None, parts))


def _line(line: ProposedLine, folder: Path) -> str:
    hint = f"about {line.extra * 1e3:.3g} mm ({line.extra / INCH:.2g} in) longer than the first"
    blank = f'# length = ""               # {hint if line.extra else "the shortest line"}'
    rows = ["[[line]]", f"file = {_path(line.file, folder)}", f'length = "{line.length}"' if line.length else blank]
    if line.ports:
        rows.append(f"ports = {line.ports}")
    return "\n".join([*rows, ""])


def _measurement(proposal: Proposal, folder: Path) -> str:
    if proposal.ports and not any(line.ports for line in proposal.lines):
        return (
            "# The near pair and the far pair are detected in each file. To state them instead:\n"
            f"# [measurement]\n# ports = {list(map(list, proposal.ports))}\n"
        )
    if not proposal.switch_terms:
        return ""
    forward, reverse = (_path(path, folder) for path in proposal.switch_terms)
    note = "The data show this order" if proposal.switches_settled else "CHECK THE ORDER, which the data leave open"
    if forward == reverse:
        note = "They are S21 and S12 of one file" + ("" if proposal.switches_settled else ". CHECK THEIR ORDER there")
    return (
        f"# Switch terms: a2/b2 with port 1 driving, then a1/b1. {note}.\n"
        f"[measurement]\nswitch_forward = {forward}\nswitch_reverse = {reverse}\n"
    )


def _path(path: Path, folder: Path) -> str:
    """A quoted path. Coupon files read a backslash as a folder mark, so nothing can be escaped."""
    whole = path.parent.resolve() / path.name
    try:
        text = Path(os.path.relpath(whole, folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        text = whole.as_posix()
    quote = "'" if '"' in text else '"'
    if quote in text or "\\" in text or not text.replace("\u3000", " ").isprintable():
        raise InputError(f"{path}: a coupon file cannot spell this name. Rename it without quotes or control codes.")
    return quote + text + quote
