from pathlib import Path

import pytest

from roughfit import InputError
from roughfit.reports.common.folder import write_folder


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != ".roughfit.json"}


def test_a_second_run_replaces_the_first_and_leaves_the_rest(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_folder(tmp_path, {"coupon.toml": "made"}, "simulate")
    write_folder(tmp_path, {"a.csv": "1", "stale.csv": "1"}, "fit")
    write_folder(tmp_path, {"a.csv": "2"}, "fit")
    assert contents(tmp_path) == {"notes.txt": "mine", "coupon.toml": "made", "a.csv": "2"}


@pytest.mark.parametrize("ours_first", [False, True])
def test_a_file_that_the_user_made_or_edited_is_never_overwritten(tmp_path, ours_first):
    if ours_first:
        write_folder(tmp_path, {"report.html": "first"}, "fit")
    (tmp_path / "report.html").write_text("signed")
    with pytest.raises(InputError, match=r"report\.html exists"):
        write_folder(tmp_path, {"a.csv": "1", "report.html": "second"}, "fit")
    assert contents(tmp_path) == {"report.html": "signed"}


def test_a_locked_file_leaves_the_earlier_results_whole(tmp_path, monkeypatch):
    write_folder(tmp_path, {"a.csv": "1", "b.csv": "1"}, "fit")
    replace = Path.replace

    def locked(source, target):
        if source.name.startswith("new") and target.name == "b.csv":
            raise PermissionError(13, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="in use"):
        write_folder(tmp_path, {"a.csv": "2", "b.csv": "2"}, "fit")
    assert contents(tmp_path) == {"a.csv": "1", "b.csv": "1"}


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="cannot write here"):
        write_folder(tmp_path / "out", {"a.csv": "1"}, "fit")


def test_files_are_not_staged_in_a_private_folder(tmp_path, monkeypatch):
    """On Windows they would keep its access list."""
    modes, replace = [], Path.replace

    def watched(source, target):
        modes.append(source.parent.stat().st_mode)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", watched)
    write_folder(tmp_path / "out", {"a.csv": "1"}, "fit")
    assert set(modes) == {(tmp_path / "out").stat().st_mode}
