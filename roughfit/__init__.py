"""Causal Dk, Df and copper roughness models from measured PCB lines.

Each name is imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from roughfit.api import *  # noqa: F403

__all__ = [  # noqa: F405
    "Dielectric",
    "InputError",
    "MaterialSettings",
    "Materials",
    "Plating",
    "Roughness",
    "Section",
    "Setting",
    "causalize",
    "check_coupon",
    "compare_results",
    "export_model",
    "extract_direct",
    "extract_gamma",
    "extract_modes",
    "extract_pul",
    "fit_coupon",
    "fit_materials",
    "four_resistances",
    "gms_network",
    "model_channel",
    "predict_line",
    "read_coupon",
    "read_network",
    "read_result",
    "run_batch",
    "separate_resistance",
    "series_parallel",
    "simulate_lines",
    "solve_section",
    "write_channel",
    "write_export",
    "write_prediction",
    "write_results",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("roughfit")
    if name in __all__:
        return getattr(import_module("roughfit.api"), name)
    raise AttributeError(f"module 'roughfit' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
