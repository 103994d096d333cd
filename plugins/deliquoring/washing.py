"""The default filler of `washing`: displacement with dispersion, past a stagnant share."""

from math import comb

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input, Model, OneOf
from filtration_advisor.sdk.findings import Finding, RunCommand

from ..glossary import terms as shared
from ..kit import model_errors
from ..kit.liquid import WASH_AMOUNTS, WASHING
from . import terms

IN_SERIES = Input(shared.cakes_in_series, 1.0, "neutral", "one cake on one cloth")

#: Abate and Whitt's (1995) inversion of a Laplace transform: its shift, for an error near 1e-8, and
#: the weights of its alternating series with Euler's summation of the last terms.
_SHIFT = 18.4
_SERIES = np.r_[0.5, np.ones(38), 1 - np.cumsum([comb(11, k) for k in range(11)]) / 2**11]
_SERIES *= np.exp(_SHIFT / 2) * (-1.0) ** np.arange(len(_SERIES))
#: Below this share left, the one measured tail that we have lies several times above dispersion's.
_TAIL = 0.02


def _terms(ratio: Array, peclet: Array) -> tuple[Array, Array]:
    from scipy.special import erfc, erfcx

    width = 2 * np.sqrt(np.maximum(ratio, 1e-300) / peclet)
    front = (1 - ratio) / width
    return erfc(-front) / 2, np.exp(-(front**2)) * erfcx((1 + ratio) / width) / 2


def effluent(ratio: Array, peclet: Array) -> Array:
    """Solute in the wash filtrate over its first value, after `ratio` pore volumes."""
    ahead, reflected = _terms(ratio, peclet)
    return ahead - reflected


def solute_left(ratio: Array, peclet: Array) -> Array:
    """Share of the solute still in the cake: 1 less the integral of `effluent`, in closed form."""
    ahead, reflected = _terms(ratio, peclet)
    return np.clip((1 - ratio) * ahead + (1 + ratio) * reflected, 0, 1)


def with_stagnant(
    ratio: Array, peclet: Array, share: Array, transfer: Array
) -> tuple[Array, Array]:
    """`solute_left` in van Genuchten's two regions, and its stagnant part, by Laplace transform.

    `share` of the liquid is stagnant, and exchanges solute over `transfer` units.
    """
    ratio, peclet, share, transfer = (
        a[:, None] for a in (np.maximum(ratio, 1e-9), peclet, share, transfer)
    )
    s = (_SHIFT / 2 + 1j * np.pi * np.arange(len(_SERIES))) / ratio
    trapped = share * s * transfer / (transfer + share * s)
    held = (1 - share) * s + trapped
    gone = -np.expm1(-2 * held / (1 + np.sqrt(1 + 4 * held / peclet))) / s
    left, stagnant = (
        ((f / s).real * _SERIES / ratio).sum(axis=1)
        for f in (1 - gone, share - gone * trapped / held)
    )
    left = np.clip(left, np.maximum(1 - ratio[:, 0], 0), 1)
    return left, np.clip(stagnant, 0, left)


def _wash(batch: Batch) -> dict[str, Array]:
    area, cakes = batch["filter_area"], batch["cakes_in_series"]
    pores = area * batch["cake_thickness"] * batch["cake_porosity"]
    # Across two cakes the path is twice as long, and half of the cloths take the liquor in.
    flow = batch["wash_flux"] * area / cakes**2
    if "wash_time" in batch:
        liquor = flow * batch["wash_time"]
    elif "wash_per_filtrate" in batch:
        batch.refuse(
            "filtrate_volume" not in batch,
            Finding("wash.no_filtrate", "{@wash_per_filtrate} needs {@filtrate_volume} too."),
        )
        liquor = batch["wash_per_filtrate"] * batch.get("filtrate_volume", np.nan)
    else:
        liquor = batch.get("wash_ratio", 0) * pores
    ratio, peclet, share = liquor / pores, batch["wash_peclet"] * cakes, batch["stagnant_share"]
    left, stagnant = solute_left(ratio, peclet), np.zeros(len(batch))
    if share.any():
        if "stagnant_time" in batch:
            transfer = share * pores / flow / batch["stagnant_time"]
        else:
            transfer = batch["stagnant_transfer"] * cakes
        left, stagnant = np.where(
            share > 0, with_stagnant(ratio, peclet, share, transfer), (left, stagnant)
        )
    batch.extrapolated(
        (share == 0) & (left < _TAIL),
        Finding(
            "wash.tail",
            "The purity may be too optimistic. A real wash ends in a slow tail, so several times "
            "more solute may stay than is calculated.",
            "Measure a washing curve, and then {fit}.",
            fit=RunCommand("fit", "washing"),
        ),
    )
    return {
        "washing_time": liquor / flow,
        "wash_liquor": liquor,
        "solute_left": left,
        "stagnant_solute": stagnant,
    }


MODEL = Model(
    "dispersion_washing",
    "Time, liquor and solute left in simple or through washing.",
    _wash,
    inputs=(
        Input(shared.filter_area),
        Input(shared.cake_thickness),
        Input(shared.cake_porosity),
        Input(shared.filtrate_volume, optional=True),
        Input(shared.wash_flux),
        IN_SERIES,
        *(Input(amount, optional=True) for amount in WASH_AMOUNTS),
        Input(terms.wash_peclet, 5.0, "assumed", "a plant cake with some channelling", spread=0.5),
        Input(terms.stagnant_share, 0.0, "assumed", "no tail beyond that of dispersion"),
        Input(terms.stagnant_transfer, 1.0, "assumed", "as fast as the wash passes", spread=0.5),
        Input(terms.stagnant_time, optional=True),
    ),
    outputs=(*WASHING.returns, shared.stagnant_solute),
    rules=(
        OneOf(tuple(amount.name for amount in WASH_AMOUNTS), required=False),
        OneOf(("stagnant_transfer", "stagnant_time")),
    ),
    fills=WASHING.name,
    errors=(model_errors.WASHING,),
    headline=("washing_time", "wash_liquor", "solute_left"),
    assumptions=(
        "The wash liquor is clean and as viscous as the filtrate, unless the machine has "
        "inputs for its liquors.",
        "Unless its density is given, the wash liquor is as dense as water, or as the mother "
        "liquor if that is lighter.",
        "The solids neither hold nor release solute.",
    ),
    references=(
        "The dispersion equation's solution for a step at the inlet of a long bed",
        "van Genuchten's two-region model of a mobile and a stagnant liquid, in its common form",
    ),
)
