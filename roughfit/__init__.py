"""Causal Dk, Df and copper roughness models from measured PCB lines.

Each name is imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from roughfit.api import *  # noqa: F403

__all__ = [  # noqa: F405
    "Correlation",
    "Dielectric",
    "InputError",
    "MaterialSettings",
    "Materials",
    "Plating",
    "Roughness",
    "Scan",
    "Section",
    "Setting",
    "SolverSettings",
    "Spheroid",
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
    "measure_scan",
    "model_channel",
    "predict_line",
    "random_surface",
    "read_coupon",
    "read_network",
    "read_result",
    "read_scan",
    "run_batch",
    "separate_resistance",
    "series_parallel",
    "simulate_lines",
    "solve_section",
    "surface_loss",
    "write_channel",
    "write_export",
    "write_prediction",
    "write_results",
    "write_surface",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("roughfit")
    if name in __all__:
        return getattr(import_module("roughfit.api"), name)
    raise AttributeError(f"module 'roughfit' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
