"""A file that roughfit wrote, as JSON checked against a schema. Keys that the schema lacks are ignored."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from roughfit.errors import InputError, blaming
from roughfit.inputs.networks.sweep import HIGHEST_FREQUENCY
from roughfit.inputs.result import FORMAT
from roughfit.inputs.text import MEGABYTE, Source, read_text

LARGEST_RESULT = 50 * MEGABYTE
REMEDY = "Give the file as roughfit wrote it, or run the command that made it again."
Frequency = Annotated[float, Field(gt=0, le=HIGHEST_FREQUENCY)]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @classmethod
    def checked(cls, record: Mapping[str, Any]) -> Self:
        """Validate `record`, and refuse it by naming the first key at fault."""
        try:
            found = cls.model_validate(record)
            # Half of a surrogate pair is valid JSON, but could not be written again.
            json.dumps(found.model_dump(), ensure_ascii=False).encode()
        except UnicodeEncodeError:
            raise InputError(f"this is not valid JSON. {REMEDY}") from None
        except ValidationError as invalid:
            error = invalid.errors()[0]
            cause = error["msg"].removeprefix("Value error, ").partition(" or instance of")[0].rstrip(".")
            raise InputError(f"{'.'.join(map(str, error['loc']))}: {cause[0].lower()}{cause[1:]}. {REMEDY}") from None
        return found


class WarningRecord(Record):
    code: str
    message: str


class ResultRecord(Record):
    """The keys that every use of a result.json needs."""

    name: str
    roughness_model: str | None
    reference_frequency_hz: Frequency
    warnings: list[WarningRecord]


def read_record(path: Path, largest: int = LARGEST_RESULT) -> tuple[dict[str, Any], Source]:
    """The contents of a JSON file of roughfit's, once its format is known to be this version's."""
    text, source = read_text(path, largest)
    with blaming(path):
        try:
            record = json.loads(text)
        except (ValueError, RecursionError):
            raise InputError(f"this is not valid JSON. {REMEDY}") from None
        if not isinstance(record, dict) or "format" not in record:
            raise InputError("this is not a result. Give a result.json of 'roughfit fit' or 'roughfit predict'.")
        if record["format"] != FORMAT:
            raise InputError(
                f"this version of roughfit reads only format {FORMAT}. Update it, or fit the coupon again."
            )
    return record, source
