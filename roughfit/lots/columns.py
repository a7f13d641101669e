"""The columns of a lot's table and the rows of a comparison: their names and titles."""

USUAL_FREQUENCIES = (1e9, 4e9, 8e9, 12.89e9, 16e9, 28e9)


def loss_column(frequency: float) -> str:
    return f"loss_db_per_in_{frequency / 1e9:g}ghz"


def is_laminate(name: str) -> bool:
    """Whether the column is a Dk or a Df, of any layer or coupon."""
    return name.rpartition(".")[2] in ("dk", "df")


def is_model_independent(name: str) -> bool:
    """Whether the column means the same under every roughness model, as a roughness parameter does not."""
    return is_laminate(name) or name.startswith("loss_")


def figure_title(name: str) -> str:
    """A column's name as a report spells it."""
    if name.startswith("loss_db_per_in_"):
        return f"Loss at {name.removeprefix('loss_db_per_in_').removesuffix('ghz')} GHz (dB/in)"
    known = {"dk": "Dk", "df": "Df", "rf": "RF", "rq_um": "Rq (µm)", "rz_um": "Rz (µm)"}
    return known.get(name) or name.replace("_um", " (µm)").replace("_", " ").capitalize()
