"""The lines that `roughfit init` prints."""

from pathlib import Path

from roughfit.extraction.proposal import Proposal
from roughfit.reports.common.summary import warning_lines


def proposal_summary(proposal: Proposal, path: Path) -> str:
    lines = [
        f"  {line.length or '?':>10}  {line.file}" + (f", ports {line.ports}" if line.ports else "")
        for line in proposal.lines
    ]
    if proposal.dk_eff:
        lines.append(f"These lengths and the measured delays give Dk_eff = {proposal.dk_eff:.2f}.")
    missing = "the cross-section" if proposal.dk_eff else "the lengths and the cross-section"
    next_step = f'Wrote {path}. Add {missing}, then run: roughfit fit "{path}"'
    return "\n".join([*lines, *warning_lines(proposal.notices), "", next_step])
