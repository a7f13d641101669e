"""Why the size scan and the intervals do not call lmfit: the same work, done both ways.

python benchmarks/solvers.py
"""

import copy
import time
from pathlib import Path

import lmfit
import numpy as np

from roughfit.extraction.coupon import measure_coupon
from roughfit.fitting.joint import fit_measured
from roughfit.fitting.search.minimizer import NamedModel
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.uncertainty.estimates import estimate
from roughfit.inputs.coupon.reader import read_coupon
from roughfit.runtime import one_thread

COUPON = Path(__file__).resolve().parents[1] / "data" / "stripline" / "coupon.toml"


def seconds(call) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def lmfit_fit(model: NamedModel, parameters: lmfit.Parameters) -> None:
    """lmfit at its best here: with our Jacobian, cut down to the parameters that vary."""

    def jacobian(trial: lmfit.Parameters) -> np.ndarray:
        return model.jacobian(trial)[:, [each.vary for each in trial.values()]]

    lmfit.minimize(model.residual, parameters, "least_squares", jac=jacobian, x_scale="jac", ftol=1e-5)


def scan(trial: Trial) -> None:
    problem, model, (index,) = trial.problem, NamedModel(trial.problem), trial.problem.sizes
    sizes = [point.x[index] for point in trial.scans[index]]

    def with_lmfit() -> None:
        for size in sizes:
            parameters = model.parameters(trial.best.x)
            parameters["radius_um"].set(value=np.exp(size), vary=False)
            lmfit_fit(model, parameters)

    ours = seconds(lambda: [problem.at_size(trial.best.x, index, size) for size in sizes])
    print(f"a scan of {len(sizes)} sizes: {ours:.3f} s by Gauss-Newton steps, {seconds(with_lmfit):.3f} s by lmfit")


def intervals(trial: Trial) -> None:
    names = list(trial.estimates.parameters)
    minimizer = lmfit.Minimizer(NamedModel(trial.problem).residual, trial.result.params)
    result = copy.deepcopy(trial.result)
    ours = seconds(lambda: estimate(trial.problem, trial.best, trial.scans, trial.best.x))
    theirs = seconds(lambda: lmfit.conf_interval(minimizer, result, names, sigmas=[0.95]))
    print(f"intervals of {len(names)} parameters: {ours:.3f} s by the quadratic, {theirs:.2f} s by lmfit.conf_interval")


if __name__ == "__main__":
    with one_thread():
        best = fit_measured([measure_coupon(read_coupon(COUPON))], [""], "both").trial
        scan(best)
        intervals(best)
