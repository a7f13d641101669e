"""A surface's results as the report and the terminal spell them."""

import numpy as np

from roughfit.design.conversion.equivalents import Equivalent
from roughfit.design.surface_analysis import SurfaceAnalysis
from roughfit.errors import hertz
from roughfit.reports.common.summary import warning_lines
from roughfit.surface.stochastic.plan import Plan
from roughfit.surface.stochastic.solves import Cost

MOST_ROWS = 12
EQUIVALENT_KEYS = {"radius": "radius_um", "rq": "rq_um"}


def surface_name(analysis: SurfaceAnalysis) -> str:
    if texture := analysis.texture:
        return texture.scan.source.name if texture.scan.source else "Scan"
    return "Half-spheroid" if analysis.spheroid else "Random surface"


def method_title(analysis: SurfaceAnalysis) -> str:
    if analysis.ensemble is None:
        return analysis.form.title
    return "Scalar-wave solver in 2D" if analysis.form.dimensions == 2 else "Scalar-wave solver"


def surface_facts(analysis: SurfaceAnalysis) -> dict[str, str]:
    facts = {}
    if texture := analysis.texture:
        scan = texture.scan
        pitch = " by ".join(dict.fromkeys(map(_um, scan.pitch[::-1])))
        facts = {
            "Points": f"{' by '.join(map(str, scan.heights.shape[::-1]))}, {pitch} apart",
            "Levelling": f"{scan.level}; {scan.dropouts:.2%} of the points filled",
            "Rq, Ra, Rz": ", ".join(map(_um, (texture.rq, texture.ra, texture.rz))),
            "Area ratio" if scan.heights.ndim == 2 else "Length ratio": f"{texture.area_ratio:.3f}",
            "Rms slope": f"{texture.spectrum.rms_slope:.3g}",
        }
    if correlation := analysis.correlation:
        lengths = " and ".join(_um(each) for each in (correlation.length, correlation.inner_length) if each)
        facts |= {} if texture else {"Rq": _um(correlation.rq)}
        facts["Correlation"] = f"{correlation.shape}, {lengths}"
        facts["Correlation"] += f", fitted within {texture.fit.miss:.1%}" if texture else ""
    if spheroid := analysis.spheroid:
        facts = {
            "Height, base radius, period": ", ".join(map(_um, (spheroid.height, spheroid.radius, spheroid.period))),
            "Area ratio": f"{spheroid.area_ratio:.3f}",
            "Radius for equal volume": _um(spheroid.boss_radius),
        }
    return facts | {"Conductivity": f"{analysis.conductivity / 1e6:.4g} MS/m"}


def solver_facts(plan: Plan) -> dict[str, str]:
    facts = {"Mesh": f"{plan.elements:,} elements; period {_um(plan.period)}, step {_um(plan.step)}"}
    if plan.variables:
        facts["Random variables"] = f"{plan.variables}, which keep {plan.kept:.1%} of the height variance on this mesh"
    if plan.grid:
        facts["Statistics"] = (
            f"{('first', 'second')[plan.order - 1]}-order chaos; {len(plan.repeats):,} grid points, "
            f"{len(plan.surfaces) - plan.samples:,} distinct surfaces"
        )
    elif plan.statistics:
        kind = "from the scan" if plan.statistics == "patches" else "by Monte Carlo"
        facts["Statistics"] = f"{plan.samples:,} patches {kind}" if plan.samples else f"one patch {kind}"
    return facts


def result_table(analysis: SurfaceAnalysis) -> list[list[str]]:
    """Titles, then a row for each of a few frequencies."""
    result, ensemble = analysis.result, analysis.ensemble
    columns = {"Loss factor": result.mean, "Deviation": result.deviation, "Standard error": result.standard_error}
    if ensemble:
        columns |= {"Mesh bias": ensemble.mesh_bias}
    if ensemble and ensemble.is_corrected:
        columns["Added by SPM2"] = -ensemble.reduction_bias
    elif ensemble and ensemble.plan.spectrum:
        columns["Reduction bias"] = ensemble.reduction_bias
    if ensemble and ensemble.check:
        columns |= {"Monte Carlo": ensemble.check.mean, "Its deviation": ensemble.check.deviation}
    shown = {title: values for title, values in columns.items() if values is not None}
    formats = {title: "+z.3f" if "bias" in title else "z.3f" for title in shown}
    rows = [
        [hertz(analysis.frequency[n]), *(format(values[n], formats[title]) for title, values in shown.items())]
        for n in spot_rows(analysis)
    ]
    return [["Frequency", *shown], *rows]


def spot_rows(analysis: SurfaceAnalysis) -> list[int]:
    count = len(analysis.frequency)
    return sorted({*range(0, count, 1 if count <= MOST_ROWS else int(np.ceil(count / 7))), count - 1})


def equivalent_values(equivalent: Equivalent) -> dict[str, float]:
    """Under the keys of a fit's result."""
    return {
        EQUIVALENT_KEYS.get(key, key): float(value) * (1e6 if key in EQUIVALENT_KEYS else 1)
        for key, value in equivalent.roughness.values.items()
    }


def equivalent_text(equivalent: Equivalent) -> str:
    values = equivalent.roughness.values.items()
    return ", ".join(f"{key} = {_um(float(v)) if key in EQUIVALENT_KEYS else format(v, '.4g')}" for key, v in values)


def no_model_reason(analysis: SurfaceAnalysis) -> str:
    if np.max(analysis.result.mean) < 1.001:
        return "The surface adds too little loss for a roughness model."
    return "A roughness model needs a loss that changes over five frequencies or more, spanning a decade."


def cost_text(cost: Cost) -> str:
    return (
        f"Solving {cost.surfaces:,} surfaces of {cost.elements:,} elements on {cost.jobs} "
        f"{'core' if cost.jobs == 1 else 'cores'}: about {duration(cost.seconds)} and {cost.gigabytes:.1f} GB."
    )


def duration(seconds: float) -> str:
    return f"{max(seconds, 1):.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"


def surface_summary(analysis: SurfaceAnalysis) -> str:
    facts = surface_facts(analysis) | {"Method": method_title(analysis)}
    facts |= solver_facts(analysis.ensemble.plan) if analysis.ensemble else {}
    table = result_table(analysis)
    lines = [surface_name(analysis), *(f"  {name}: {text}" for name, text in facts.items()), ""]
    lines += ["".join(cell.rjust(len(title) + 3) for cell, title in zip(row, table[0], strict=True)) for row in table]
    lines.append("")
    if model := analysis.model:
        lines.append(f"Equivalent models, {hertz(model.band[0])} to {hertz(model.band[1])}:")
        lines += [f"  {e.roughness.model}: {equivalent_text(e)} (within {e.miss:.1%})" for e in model.equivalents]
    else:
        lines.append(no_model_reason(analysis))
    return "\n".join([*lines, *warning_lines(analysis.warnings)])


def _um(length: float) -> str:
    return f"{length * 1e6:.4g} µm"
