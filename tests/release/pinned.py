"""What record.py wrote for each release."""

from tests.support import ROOT, read_json

RELEASES = sorted(path.parent for path in (ROOT / "tests/data/releases").glob("*/interface.json"))
assert RELEASES
INTERFACES = {folder: read_json(folder / "interface.json") for folder in RELEASES}
MEANINGS = {folder: read_json(folder / "meaning.json") for folder in RELEASES}
