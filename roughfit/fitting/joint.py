"""One fit of one or more coupons that share a dielectric, a foil or both."""

import re
from collections.abc import Sequence
from dataclasses import replace

from roughfit.errors import InputError, blaming, suggestion
from roughfit.extraction.coupon import MeasuredCoupon
from roughfit.fitting.fit import fit_experiments
from roughfit.fitting.problem.constraints import dc_constraint
from roughfit.fitting.problem.experiment import Experiment, prepare
from roughfit.fitting.problem.materials import Sharing, candidate_models
from roughfit.fitting.problem.stand_in import stand_in_experiment
from roughfit.fitting.result import MaterialFit
from roughfit.inputs.coupon.reader import Coupon
from roughfit.inputs.coupon.settings import AUTO, MaterialSettings
from roughfit.models.roughness import RoughnessModel
from roughfit.runtime import one_thread

SHARES = ("both", "dielectric", "foil")
MOST_COUPONS = 12


def coupon_labels(coupons: Sequence[Coupon]) -> list[str]:
    """Short words that tell the coupons apart in keys, columns and file names. One coupon needs none."""
    if len(coupons) > MOST_COUPONS:
        raise InputError(f"a joint fit takes at most {MOST_COUPONS} coupons.")
    if len(coupons) == 1:
        return [""]
    for words in ([c.source.name.rpartition(".")[0] if c.source else "" for c in coupons], [c.name for c in coupons]):
        labels = [re.sub(r"\W+", "_", word).strip("_")[:24] for word in words]
        if all(labels) and len({label.casefold() for label in labels}) == len(labels):
            return labels
    return [f"coupon_{k + 1}" for k in range(len(coupons))]


def fit_measured(coupons: Sequence[MeasuredCoupon], labels: Sequence[str], share: str) -> MaterialFit:
    if share not in SHARES:
        raise InputError(f"coupons cannot share '{share}'. {suggestion(share, SHARES)}")
    seen = [tuple(source.sha256 for source in each.sources) for each in coupons]
    if len(set(seen)) < len(seen):
        raise InputError("two coupons hold the same measurements, which would count twice. List each once.")
    source = coupons[0].coupon.source
    with one_thread(), blaming(source.name if source and len(coupons) == 1 else None):
        settings = _agreed([each.coupon.materials for each in coupons], share)
        models = _models(settings)
        experiments = [_experiment(*each, share) for each in zip(coupons, settings, labels, strict=True)]
        return fit_experiments(experiments, models, [each.lines for each in coupons])


def _experiment(measured: MeasuredCoupon, settings: MaterialSettings, label: str, share: str) -> Experiment:
    coupon, scope = measured.coupon, f"{label}." if label else ""
    with blaming(coupon.source and coupon.source.name):
        if coupon.section:
            experiment = prepare(measured.modes, coupon.section, settings, coupon.deviations, coupon.band)
        elif coupon.impedance:
            experiment = stand_in_experiment(measured.modes[0], coupon.impedance, settings, coupon.band)
        else:
            raise InputError("every coupon of a joint fit needs a [section], or an impedance in [fit]. Add one.")
        if coupon.dc_resistance:
            known = dc_constraint(experiment.section, coupon.dc_resistance)
            experiment = replace(experiment, constraints=(*experiment.constraints, known))
    sharing = Sharing(dielectric_prefix=scope * (share == "foil"), foil_prefix=scope * (share == "dielectric"))
    return replace(experiment, scope=scope, sharing=sharing)


def _agreed(settings: list[MaterialSettings], share: str) -> list[MaterialSettings]:
    """What is shared has to be described alike. A model that one coupon names holds for all."""
    if share != "foil" and len({(each.at, each.shape) for each in settings}) > 1:
        raise InputError("the coupons share a dielectric but differ in its 'at', corners or poles. Make them alike.")
    if share == "dielectric":
        return settings
    named = {(each.model, each.table) for each in settings if each.model != AUTO}
    if len(named) > 1 or len({each.form for each in settings}) > 1:
        raise InputError("the coupons share a foil but name different models or forms. Name one, or share less.")
    model, table = named.pop() if named else (AUTO, None)
    return [replace(each, model=model, table=table) for each in settings]


def _models(settings: Sequence[MaterialSettings]) -> list[RoughnessModel]:
    choices = [candidate_models(each) for each in settings]
    open_choices = [own for own, each in zip(choices, settings, strict=True) if each.model == AUTO] or choices[:1]
    models = [model for model in open_choices[0] if all(model in own for own in open_choices)]
    if not models:
        raise InputError("no one roughness model has the parameters that the coupons set. Name each one's model.")
    return models
