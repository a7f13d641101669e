# The names that __init__.py imports on first use, for type checkers and editors.

from roughfit.errors import InputError as InputError
from roughfit.extraction.checks.inspection import check_coupon as check_coupon
from roughfit.extraction.direct import extract_direct as extract_direct
from roughfit.extraction.gamma.gms import extract_gamma as extract_gamma
from roughfit.extraction.gamma.gms import extract_modes as extract_modes
from roughfit.extraction.gamma.gms import gms_network as gms_network
from roughfit.extraction.pul import extract_pul as extract_pul
from roughfit.extraction.pul import separate_resistance as separate_resistance
from roughfit.fitting.causalization import causalize as causalize
from roughfit.fitting.fit import fit_materials as fit_materials
from roughfit.inputs.coupon.reader import read_coupon as read_coupon
from roughfit.inputs.coupon.settings import MaterialSettings as MaterialSettings
from roughfit.inputs.coupon.settings import Setting as Setting
from roughfit.inputs.networks.touchstone import read_network as read_network
from roughfit.inputs.result.model import read_result as read_result
from roughfit.inputs.scans.reader import Scan as Scan
from roughfit.inputs.scans.reader import read_scan as read_scan
from roughfit.models.copper.finish import Plating as Plating
from roughfit.models.dielectric import Dielectric as Dielectric
from roughfit.models.line import Materials as Materials
from roughfit.models.roughness import Roughness as Roughness
from roughfit.section.geometry import Section as Section
from roughfit.section.series_parallel import four_resistances as four_resistances
from roughfit.section.series_parallel import series_parallel as series_parallel
from roughfit.section.solver import solve_section as solve_section
from roughfit.surface.correlation import Correlation as Correlation
from roughfit.surface.solver.settings import SolverSettings as SolverSettings
from roughfit.surface.spheroid import Spheroid as Spheroid
from roughfit.surface.stochastic.modes import random_surface as random_surface
from roughfit.workflows.batch import run_batch as run_batch
from roughfit.workflows.channel import model_channel as model_channel
from roughfit.workflows.channel import write_channel as write_channel
from roughfit.workflows.compare import compare_results as compare_results
from roughfit.workflows.export import export_model as export_model
from roughfit.workflows.export import write_export as write_export
from roughfit.workflows.fit import fit_coupon as fit_coupon
from roughfit.workflows.fit import write_results as write_results
from roughfit.workflows.predict import predict_line as predict_line
from roughfit.workflows.predict import write_prediction as write_prediction
from roughfit.workflows.simulate import simulate_lines as simulate_lines
from roughfit.workflows.surface import measure_scan as measure_scan
from roughfit.workflows.surface import surface_loss as surface_loss
from roughfit.workflows.surface import write_surface as write_surface

__version__: str
