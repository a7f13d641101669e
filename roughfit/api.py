"""Where each public name lives. Import them from `roughfit` itself."""
# ruff: noqa: F401

from roughfit.channel import model_channel, write_channel
from roughfit.extraction.checks.inspection import check_coupon
from roughfit.extraction.direct import extract_direct
from roughfit.extraction.gms import extract_gamma, extract_modes, gms_network
from roughfit.extraction.pul import extract_pul, separate_resistance
from roughfit.fitting.causalization import causalize
from roughfit.fitting.fit import fit_materials
from roughfit.handover import export_model, write_export
from roughfit.inputs.coupon import read_coupon
from roughfit.inputs.result import read_result
from roughfit.inputs.scan import Scan, read_scan
from roughfit.inputs.settings import MaterialSettings, Setting
from roughfit.inputs.touchstone import read_network
from roughfit.lots.batch import run_batch
from roughfit.lots.comparison import compare_results
from roughfit.models.dielectric import Dielectric
from roughfit.models.finish import Plating
from roughfit.models.line import Materials
from roughfit.models.roughness import Roughness
from roughfit.pipeline import fit_coupon, write_results
from roughfit.prediction import predict_line, write_prediction
from roughfit.problems import InputError
from roughfit.section.geometry import Section
from roughfit.section.series_parallel import four_resistances, series_parallel
from roughfit.section.solver import solve_section
from roughfit.simulation import simulate_lines
from roughfit.surface.correlation import Correlation
from roughfit.surface.modes import random_surface
from roughfit.surface.settings import SolverSettings
from roughfit.surface.spheroid import Spheroid
from roughfit.surface_pipeline import measure_scan, surface_loss, write_surface
