"""What record.py wrote for each release."""

from tests.support import TEST_DATA, read_json

RELEASES = sorted(path.parent for path in (TEST_DATA / "releases").glob("*/interface.json"))
assert RELEASES
INTERFACES = {folder: read_json(folder / "interface.json") for folder in RELEASES}
MEANINGS = {folder: read_json(folder / "meaning.json") for folder in RELEASES}
