"""Fit every coupon of a lot, keeping what an earlier run finished."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from roughfit.errors import InputError, suggestion
from roughfit.inputs.coupon.reader import Coupon
from roughfit.inputs.result.figures import read_figures
from roughfit.inputs.result.record import read_record
from roughfit.lots.corners import choose_corners, corner_file_name, corner_record
from roughfit.lots.entries import Entry, find_entries
from roughfit.lots.limits import parse_limit
from roughfit.lots.lot import Lot, Member
from roughfit.reports.common.folder import check_folder, is_complete, write_folder
from roughfit.reports.common.record import json_text, versions
from roughfit.reports.lot.files import LOT_FILES, lot_files
from roughfit.runtime.workers import Failure, run_tasks
from roughfit.workflows.jobs import Job, pack, work

KEY_FILE = ".inputs.sha256"


def run_batch(
    source: str | PathLike[str],
    folder: str | PathLike[str],
    *,
    pattern: str | None = None,
    template: str | PathLike[str] | None = None,
    limits: Sequence[str] = (),
    group_by: Sequence[str] = (),
    reports: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    adjust: Callable[[Coupon], Coupon] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Lot:
    """Fit a folder or a manifest of coupons into `folder`. The lot's `table` is a DataFrame.

    `adjust` changes each coupon before its fit. `progress` hears how many of how many are done.
    """
    source, folder = Path(source), Path(folder)
    parsed = tuple(map(parse_limit, limits))
    entries, unmatched = find_entries(source, pattern, Path(template) if template else None, folder)
    _check_labels(group_by, entries)
    check_folder(folder, LOT_FILES, "batch")

    run = _Run(entries, folder, reports, adjust, progress)
    with closing(run_tasks(work, run.jobs_left(), jobs, scheduler)) as outcomes:
        for index, outcome in outcomes:
            run.finish(index, outcome.cause if isinstance(outcome, Failure) else outcome)

    name = source.resolve().stem if source.is_file() else source.resolve().name
    members = tuple(run.members[index] for index in range(len(entries)))
    lot = Lot(name, members, parsed, tuple(group_by), reports)
    corners = choose_corners(lot)

    _write_corners(lot, corners, folder)
    write_folder(folder, lot_files(lot, corners, unmatched), "batch")
    return lot


def _check_labels(titles: Sequence[str], entries: Sequence[Entry]) -> None:
    known = dict.fromkeys(title for entry in entries for title in entry.labels)
    for title in titles:
        if title not in known:
            remedy = suggestion(title, known) if known else "It has none."
            raise InputError(f"'{title}' is not a label of this lot. {remedy}")


def _write_corners(lot: Lot, corners: Mapping[str, Mapping[str, int]], folder: Path) -> None:
    """Each corner is a copy of its coupon's result. With no corners, those of an earlier run are cleared out."""
    files = {}
    for group, own in corners.items():
        for corner, index in own.items():
            result, _ = read_record(_coupon_folder(folder, lot.members[index].entry) / "result.json")
            files[corner_file_name(lot, group, corner)] = json_text(corner_record(lot, group, corner, result))
    if files or (folder / "corners").is_dir():
        write_folder(folder / "corners", files, "batch")


def _coupon_folder(folder: Path, entry: Entry) -> Path:
    return folder / "coupons" / entry.folder_name


@dataclass
class _Run:
    """Each coupon is written as it finishes, with its key last, so an interrupted run loses only those in hand."""

    entries: Sequence[Entry]
    folder: Path
    with_reports: bool
    adjust: Callable[[Coupon], Coupon] | None
    progress: Callable[[int, int], None] | None
    keys: dict[int, str] = field(default_factory=dict)
    members: dict[int, Member] = field(default_factory=dict)

    def jobs_left(self) -> Iterator[tuple[int, Job]]:
        """A job for each coupon that can be read, unless an earlier run finished the same one."""
        for index, entry in enumerate(self.entries):
            try:
                coupon = self.adjust(entry.coupon()) if self.adjust else entry.coupon()
                job = pack(coupon, self.with_reports, versions())
            except InputError as error:
                self._add(index, Member(entry, None, str(error)))
                continue
            self.keys[index] = job.key
            if is_complete(_coupon_folder(self.folder, entry), "batch", {KEY_FILE: self.keys[index]}):
                self._add(index, self._read_back(entry, was_reused=True))
            else:
                yield index, job

    def finish(self, index: int, outcome: Mapping[str, str | bytes] | str) -> None:
        """Take a job's files, or the cause of its failure."""
        entry = self.entries[index]
        if isinstance(outcome, str):
            self._add(index, Member(entry, None, outcome))
            return
        try:
            write_folder(_coupon_folder(self.folder, entry), {**outcome, KEY_FILE: self.keys[index]}, "batch")
        except InputError as error:
            self._add(index, Member(entry, None, str(error)))
        else:
            self._add(index, self._read_back(entry, was_reused=False))

    def _read_back(self, entry: Entry, was_reused: bool) -> Member:
        try:
            figures = read_figures(_coupon_folder(self.folder, entry) / "result.json")
        except InputError as error:
            return Member(entry, None, str(error))
        return Member(entry, figures, was_reused=was_reused)

    def _add(self, index: int, member: Member) -> None:
        self.members[index] = member
        if self.progress:
            self.progress(len(self.members), len(self.entries))
