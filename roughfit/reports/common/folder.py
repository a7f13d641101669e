"""Write a set of files whole or not at all, and never over anything of the user's.

A hidden list of hashes tells roughfit's own untouched output, which a later run of the same command
may replace, from a file that someone edited or put there.
"""

import hashlib
import json
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from roughfit.errors import InputError

LEDGER = ".roughfit.json"


def write_folder(folder: Path, files: Mapping[str, str | bytes], command: str) -> list[Path]:
    """Write `files` into `folder`, and clear out what an earlier run of `command` left besides."""
    contents = {name: data.encode("utf-8") if isinstance(data, str) else data for name, data in files.items()}
    created: list[Path] = []
    try:
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        ledger, ours = _read_ledger(folder), check_folder(folder, contents, command)
        ledger[command] = {name: hashlib.sha256(data).hexdigest() for name, data in contents.items()}
        folder.mkdir(parents=True, exist_ok=True)
        # The ledger goes first, so that a run killed midway leaves no file that it cannot account for.
        _move_in(folder, {LEDGER: json.dumps(ledger, indent=1).encode(), **contents}, ours)
    except OSError as error:
        for path in created:
            with suppress(OSError):
                path.rmdir()
        raise InputError(f"{folder}: cannot write here ({error.strerror}). Choose another folder with -o.") from None
    return [folder / name for name in contents]


def check_folder(folder: Path, names: Iterable[str], command: str) -> set[str]:
    """Refuse if any of these names is the user's. Returns the files that `command` may replace."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: cannot write here, since it is a file. Choose another folder with -o.")
    ours = {
        name for name, digest in _read_ledger(folder).get(command, {}).items() if _is_untouched(folder, name, digest)
    }
    for name in set(names) - ours:
        if (folder / name).exists() or (folder / name).is_symlink():
            raise InputError(
                f"{folder / name} exists and is not the untouched output of 'roughfit {command}', so it is "
                "not overwritten. Choose another folder with -o, or move the file."
            )
    return ours


def is_complete(folder: Path, command: str, expected: Mapping[str, str]) -> bool:
    """Whether all that `command` wrote is there and untouched, and includes the `expected` files."""
    written = _read_ledger(folder).get(command, {})
    is_same = all(written.get(name) == hashlib.sha256(text.encode()).hexdigest() for name, text in expected.items())
    return is_same and all(_is_untouched(folder, name, digest) for name, digest in written.items())


def _move_in(folder: Path, contents: Mapping[str, bytes], replaced: set[str]) -> None:
    """Stage everything first, and put the old files back if any one is locked, as Excel locks a CSV."""
    with _staging_folder(folder) as staging:
        moves = [(folder / name, Path(staging, f"old{k}")) for k, name in enumerate([*replaced, LEDGER])]
        moves = [(old, aside) for old, aside in moves if old.exists()]
        for k, (name, data) in enumerate(contents.items()):
            Path(staging, f"new{k}").write_bytes(data)
            moves.append((Path(staging, f"new{k}"), folder / name))
        done = []
        try:
            for source, target in moves:
                source.replace(target)
                done.append((source, target))
        except BaseException:
            for source, target in reversed(done):
                target.replace(source)
            raise


@contextmanager
def _staging_folder(parent: Path) -> Iterator[Path]:
    """A plain folder. On Windows, files made in one of `tempfile`'s stay private to their owner once moved out."""
    staging = parent / f".roughfit-{secrets.token_hex(4)}"
    staging.mkdir()
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _read_ledger(folder: Path) -> dict[str, dict[str, str]]:
    try:
        ledger = json.loads((folder / LEDGER).read_bytes())
        return {command: dict(hashes) for command, hashes in ledger.items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def _is_untouched(folder: Path, name: object, digest: str) -> bool:
    if not isinstance(name, str) or Path(name).name != name:
        return False
    path = folder / name
    return path.is_file() and not path.is_symlink() and hashlib.sha256(path.read_bytes()).hexdigest() == digest


def write_new(path: Path, text: str) -> None:
    """Write a file that is the user's from then on, and never over another."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        cause = "exists, and is not overwritten" if path.exists() else f"cannot be written ({error.strerror})"
        raise InputError(f"{path} {cause}. Choose another name with -o.") from None
