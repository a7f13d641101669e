"""Where each public name lives. Import them from `roughfit` itself."""
# ruff: noqa: F401

from roughfit.errors import InputError
from roughfit.extraction.checks.inspection import check_coupon
from roughfit.extraction.direct import extract_direct
from roughfit.extraction.gamma.gms import extract_gamma, extract_modes, gms_network
from roughfit.extraction.pul import extract_pul, separate_resistance
from roughfit.fitting.causalization import causalize
from roughfit.fitting.fit import fit_materials
from roughfit.inputs.coupon.reader import read_coupon
from roughfit.inputs.coupon.settings import MaterialSettings, Setting
from roughfit.inputs.networks.touchstone import read_network
from roughfit.inputs.result.model import read_result
from roughfit.inputs.scans.reader import Scan, read_scan
from roughfit.models.dielectric import Dielectric
from roughfit.models.finish import Plating
from roughfit.models.line import Materials
from roughfit.models.roughness import Roughness
from roughfit.section.geometry import Section
from roughfit.section.series_parallel import four_resistances, series_parallel
from roughfit.section.solver import solve_section
from roughfit.surface.correlation import Correlation
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.spheroid import Spheroid
from roughfit.surface.stochastic.modes import random_surface
from roughfit.workflows.batch import run_batch
from roughfit.workflows.channel import model_channel, write_channel
from roughfit.workflows.compare import compare_results
from roughfit.workflows.export import export_model, write_export
from roughfit.workflows.fit import fit_coupon, write_results
from roughfit.workflows.predict import predict_line, write_prediction
from roughfit.workflows.simulate import simulate_lines
from roughfit.workflows.surface import measure_scan, surface_loss, write_surface
