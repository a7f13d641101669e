"""A first coupon file for a set of measurements."""

from collections.abc import Sequence
from pathlib import Path

from roughfit.extraction.proposal import Proposal, propose_coupon
from roughfit.reports.common.folder import write_new
from roughfit.reports.init.coupon_text import coupon_text


def write_coupon_file(files: Sequence[Path], path: Path) -> Proposal:
    """Read the measurements, and write what they show as a new coupon file at `path`."""
    proposal = propose_coupon(files)
    write_new(path, coupon_text(proposal, path.parent))
    return proposal
