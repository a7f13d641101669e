"""Fit every coupon of a lot, keeping what an earlier run finished."""

import json
from collections.abc import Callable, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from roughfit.errors import InputError, suggestion
from roughfit.inputs.coupon.reader import Coupon
from roughfit.lots.corners import choose_corners, corner_file_name, corner_record
from roughfit.lots.entries import Entry, find_entries
from roughfit.lots.figures import Figures
from roughfit.lots.limits import parse_limit
from roughfit.lots.lot import Lot, Member
from roughfit.lots.workers import run_jobs
from roughfit.reports.common.folder import check_folder, is_complete, write_folder
from roughfit.reports.common.record import json_text, versions
from roughfit.reports.lot.files import LOT_FILES, lot_files
from roughfit.workflows.jobs import Job, pack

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
    known = dict.fromkeys(title for entry in entries for title in entry.labels)
    for title in (title for title in group_by if title not in known):
        raise InputError(
            f"'{title}' is not a label of this lot. {suggestion(title, known) if known else 'It has none.'}"
        )
    check_folder(folder, LOT_FILES, "batch")

    run = _Run(entries, folder, reports, adjust or (lambda coupon: coupon), progress or (lambda done, total: None))
    for index, outcome in run_jobs(run.jobs_left(), jobs, scheduler):
        run.finish(index, outcome)
    members = tuple(run.members[index] for index in range(len(entries)))
    lot = Lot(
        source.resolve().stem if source.is_file() else source.resolve().name, members, parsed, tuple(group_by), reports
    )

    corners = choose_corners(lot, run.material_loss)
    models = {
        corner_file_name(lot, group, corner): json_text(corner_record(lot, group, corner, run.result(index)))
        for group, own in corners.items()
        for corner, index in own.items()
    }
    if models or (folder / "corners").is_dir():
        write_folder(folder / "corners", models, "batch")
    write_folder(folder, lot_files(lot, corners, unmatched), "batch")
    return lot


class _Run:
    """Each coupon is written as it finishes, with its key last, so an interrupted run loses only those in hand."""

    def __init__(
        self,
        entries: Sequence[Entry],
        folder: Path,
        reports: bool,
        adjust: Callable[[Coupon], Coupon],
        progress: Callable[[int, int], None],
    ) -> None:
        self._entries, self._folder, self._reports, self._adjust, self._progress = (
            entries,
            folder,
            reports,
            adjust,
            progress,
        )
        self._keys: dict[int, str] = {}
        self.members: dict[int, Member] = {}
        self.material_loss: dict[int, float] = {}

    def jobs_left(self) -> Iterator[tuple[int, Job]]:
        for index, entry in enumerate(self._entries):
            try:
                job = pack(self._adjust(entry.coupon()), self._reports, versions())
            except InputError as error:
                self.finish(index, str(error))
                continue
            self._keys[index] = job.key
            if is_complete(self._place(index), "batch", {KEY_FILE: self._keys[index]}):
                self._record(index, was_reused=True)
            else:
                yield index, job

    def finish(self, index: int, outcome: dict[str, str | bytes] | str) -> None:
        try:
            if isinstance(outcome, str):
                raise InputError(outcome)
            write_folder(self._place(index), {**outcome, KEY_FILE: self._keys[index]}, "batch")
        except InputError as error:
            self.members[index] = Member(self._entries[index], None, str(error))
            self._progress(len(self.members), len(self._entries))
        else:
            self._record(index, was_reused=False)

    def result(self, index: int) -> dict[str, Any]:
        return json.loads((self._place(index) / "result.json").read_bytes())

    def _record(self, index: int, was_reused: bool) -> None:
        result = self.result(index)
        self.members[index] = Member(self._entries[index], Figures.of(result), was_reused=was_reused)
        if (loss := result["coupons"][0].get("stated_section_loss_db_per_in")) is not None:
            self.material_loss[index] = loss
        self._progress(len(self.members), len(self._entries))

    def _place(self, index: int) -> Path:
        return self._folder / "coupons" / self._entries[index].folder_name
