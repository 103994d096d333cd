"""Several washes of one cake, each with its own liquor, by displacement or by reslurrying."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from filtration_advisor.sdk import Array, Batch
from filtration_advisor.sdk.findings import Finding, Name

from ..kit import liquid
from .terms import WASHES, Wash

#: Assumed: with less liquor than this, in pore volumes, a cake cannot be stirred into a slurry.
_STIRRABLE = 0.5
#: Assumed: a liquor that is this many times thinner than the liquid in the cake fingers through it.
_FINGERING = 2.0
#: The columns of a liquid's properties. Each mixes in proportion to volume. The solute is counted
#: in units of the mother liquor's.
_VISCOSITY, _DENSITY, _TENSION, _SOLUTE, _MOTHER = range(5)


class Washed(NamedTuple):
    """The outputs of all washes together, and the liquid that they leave in the pores.

    `trapped` is what stagnant remains of earlier liquids add to the density of that liquid.
    `densities` has a column for each liquid that the cake has held.
    """

    outputs: dict[str, Array]
    pore_liquid: dict[str, Array]
    trapped: Array
    densities: Array

    def density_at(self, saturation: Array) -> Array:
        """That of the liquid left by a blow, which removes no stagnant liquid."""
        enriched = self.trapped * (1 / np.maximum(saturation, 1e-300) - 1)
        ends = self.densities.min(axis=1), self.densities.max(axis=1)
        return np.clip(self.pore_liquid["liquid_density"] + enriched, *ends)


class _Displacement(NamedTuple):
    liquor: Array
    ratio: Array
    time: Array


def displacement_time(ratio: Array, old: Array, new: Array, cake: Array, cloth: Array) -> Array:
    """Time × pressure / (pore volume per area) to push `ratio` pore volumes through a cake.

    The front between the liquids is taken as sharp. The cloth passes the old liquid until the
    front reaches it.

    Args:
        old: Viscosity of the liquid in the pores, in Pa·s.
        new: That of the wash liquor.
        cake: Resistance of the whole cake, in 1/m.
        cloth: That of the cloth.
    """
    front = np.minimum(ratio, 1)
    slower = cake * (front - front**2 / 2) + cloth * front
    return np.asarray(new * ratio * (cake + cloth) + (old - new) * slower)


def wash(batch: Batch, formed: Mapping[str, Array], area: Array, pressure: Array) -> Washed:
    """Displacement washes that follow each other count as one long wash whose liquor changes."""
    mother = liquid.filtrate(batch)
    tension, one = batch.get("surface_tension", mother.surface_tension), np.ones(len(batch))
    start = now = mixed = np.column_stack([mother.viscosity, mother.density, tension, one, one])
    depth = formed["cake_thickness"] * formed["cake_porosity"]
    cake, cloth = formed["cake_resistance"] * formed["cake_thickness"], formed["cloth_resistance"]
    volumes, times, stagnant, densities = [], [], 0 * start, [mother.density]
    run: list[_Displacement] = []
    for step in _given(batch):
        ratio = batch.get(step.ratio.name, batch.get(step.volume.name, 0) / (area * depth))
        liquor, repeats = _liquor(batch, step, start, ratio), batch[step.repeats.name]
        densities.append(liquor[:, _DENSITY])
        old, new = now[:, _VISCOSITY], liquor[:, _VISCOSITY]
        if batch.choice(step.method.name) == "reslurry":
            _flag_stiff(batch, step, ratio)
            left = (1 + ratio) ** -repeats
            # Ruth's law for each new cake, summed over the viscosities of the ever thinner liquids.
            drag = (new * ratio * repeats + (old - new) * (1 - left)) * (cake / 2 + cloth)
            time = drag * depth / pressure + batch["reslurry_time"] * repeats * (ratio > 0)
            now = mixed = liquor + (now - liquor) * left[:, None]
            stagnant, run = stagnant * (ratio == 0)[:, None], []
        else:
            _flag_fingering(batch, ratio, old / new)
            time = displacement_time(ratio * repeats, old, new, cake, cloth) * depth / pressure
            run.append(_Displacement(liquor, ratio * repeats, time))
            now, stagnant = _displace(batch, formed, area, mixed, run)
        volumes.append(ratio * repeats * area * depth)
        times.append(time)
    names = {"viscosity": _VISCOSITY, "liquid_density": _DENSITY}
    # Where no surface tension is given, the slot takes water's, and warns of another liquid.
    if "surface_tension" in batch or any(step.surface_tension.name in batch for step in WASHES):
        names["surface_tension"] = _TENSION
    outputs = {}
    if volumes:
        outputs = {
            "washing_time": np.sum(times, axis=0),
            "wash_liquor": np.sum(volumes, axis=0),
            "solute_left": now[:, _SOLUTE],
            "stagnant_solute": np.clip(stagnant[:, _SOLUTE], 0, now[:, _SOLUTE]),
            "mother_liquor_left": now[:, _MOTHER],
            "wash_volumes": np.column_stack(volumes),
            "washing_times": np.column_stack(times),
        }
    pore_liquid = {name: now[:, column] for name, column in names.items()}
    return Washed(outputs, pore_liquid, stagnant[:, _DENSITY], np.column_stack(densities))


def _given(batch: Batch) -> list[Wash]:
    given = [step for step in WASHES if step.ratio.name in batch or step.volume.name in batch]
    for step in (step for step in WASHES if step not in given):
        liquor = (step.viscosity, step.density, step.surface_tension, step.solute)
        is_reslurry = batch.choice(step.method.name) == "reslurry"
        batch.refuse(
            (batch[step.repeats.name] > 1) | is_reslurry | any(q.name in batch for q in liquor),
            Finding(
                "wash.no_amount",
                "The study describes a wash, but does not say how much liquor it takes.",
                "Give the {ratio} or the {volume}.",
                ratio=Name(step.ratio.name),
                volume=Name(step.volume.name),
            ),
        )
    return given


def _liquor(batch: Batch, step: Wash, mother: Array, ratio: Array) -> Array:
    solute = batch.get(step.solute.name, 0)
    in_feed = batch.get("solute_concentration", 1)
    batch.refuse(
        (solute > 0) & (in_feed == 0),
        Finding(
            "wash.only_solute",
            "A wash liquor holds an impurity, but the mother liquor holds none.",
            "Give a {@solute_concentration} above zero.",
        ),
    )
    solute = np.where(solute > 0, solute / in_feed, 0)
    viscosity = batch.get(step.viscosity.name, mother[:, _VISCOSITY])
    density = liquid.wash_density(batch, ratio, step.density.name)
    tension = batch.get(step.surface_tension.name, mother[:, _TENSION])
    return np.column_stack([viscosity, density, tension, solute, 0 * solute])


def _displace(
    batch: Batch,
    formed: Mapping[str, Array],
    area: Array,
    before: Array,
    run: Sequence[_Displacement],
) -> tuple[Array, Array]:
    """The mean liquid after a run of displacement washes, and what stagnant liquid adds to it.

    Washing is linear. So each change of liquor is a step at the inlet, of which as much is still
    missing as the washing slot leaves of a solute after all liquor from that change on.
    """
    since = np.cumsum([each.ratio for each in reversed(run)], axis=0)[::-1].T
    times = np.cumsum([each.time for each in reversed(run)], axis=0)[::-1].T
    depth = (formed["cake_thickness"] * formed["cake_porosity"])[:, None]
    flux = np.where(times > 0, since * depth / np.maximum(times, 1e-300), 1)
    cake = liquid.pick(formed, liquid.FORMATION.returns)
    washed = liquid.wash(batch, cake, filter_area=area, wash_flux=flux, wash_ratio=since)
    liquids = np.stack([before, *(each.liquor for each in run)], axis=1)
    steps = -np.diff(liquids, axis=1)
    now = liquids[:, -1] + (steps * washed["solute_left"][..., None]).sum(axis=1)
    stagnant = (steps * washed.get("stagnant_solute", 0 * since)[..., None]).sum(axis=1)
    return np.maximum(now, 0), stagnant


def _flag_stiff(batch: Batch, step: Wash, ratio: Array) -> None:
    batch.warn(
        (ratio > 0) & (ratio < _STIRRABLE),
        Finding(
            "wash.too_stiff",
            "A reslurry wash has less than {least:g} pore volumes of liquor, which is usually too "
            "little to stir the cake.",
            "Raise the {name}.",
            least=_STIRRABLE,
            name=Name((step.ratio if step.ratio.name in batch else step.volume).name),
        ),
    )


def _flag_fingering(batch: Batch, ratio: Array, thinner: Array) -> None:
    batch.extrapolated(
        (ratio > 0) & (thinner > _FINGERING),
        lambda row: Finding(
            "wash.fingering",
            "A wash liquor is {times:.1f} times less viscous than the liquid that it displaces. It "
            "may form channels and wash less well than calculated.",
            "Run a wash test with these two liquids.",
            times=thinner[row],
        ),
    )
