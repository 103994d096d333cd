"""What a bag filter costs to buy, to build and to run, by the US EPA's factor method.

The manual prices a housing by its cloth area alone, in dollars of 1998. Here that price is split
between cloth, floor and valves, so that a layout can save on each. The split is assumed, and adds
up to the manual's price for its own layout: rows of ten bags of 10 ft × 5⅛ in, on valves of 1 in.
"""

from collections.abc import Callable, Mapping

import numpy as np

from filtration_advisor.sdk import (
    NON_NEGATIVE,
    Array,
    Batch,
    Input,
    Model,
    Quantity,
    Range,
    term,
)

from ..plugins.kit import valves
from . import retrofit, terms

Inputs = Mapping[str, Array]

#: The manual's factors: purchased over equipment cost, and then direct and indirect installation
#: over purchased cost. The last is assumed, from the manual's total of 2.19.
_PURCHASED, _DIRECT, _INDIRECT = 1.18, 0.74, 0.45
_INSTALLED = _PURCHASED * (1 + _DIRECT)
_PROJECT = _PURCHASED * (1 + _DIRECT + _INDIRECT)
#: The Chemical Engineering Plant Cost Index, and its assumed yearly rise after the last entry.
_INDEX = {1998: 389.5, 2003: 402.0, 2005: 468.2, 2008: 575.4, 2009: 521.9, 2010: 550.8, 2011: 585.7}
_INDEX |= {
    2014: 576.1,
    2016: 541.7,
    2018: 603.1,
    2020: 596.2,
    2021: 708.0,
    2022: 816.0,
    2023: 797.9,
}
_RISE = 1.02
#: Installed, in euros of 2023 at an assumed 1.08 USD, per dollar of equipment in 1998.
_PER_DOLLAR = _INSTALLED * _INDEX[terms.PRICE_YEAR] / _INDEX[1998] / 1.08
_FT2 = 0.3048**2
#: The manual's housing and its insulation: a fixed sum, and one per m² of cloth.
_HOUSING, _INSULATION = (2307.0, 7.163 / _FT2), (1041.0, 2.23 / _FT2)
_CAGES = 9.0  # dollars per m² of cloth, assumed
_CLOTH_SHARE, _FLOOR_SHARE, _VALVE_SHARE = 0.6, 0.25, 0.15
_ROW_CLOTH, _ROW_FLOOR = 12.47, 0.701  # m² in one row of the manual's layout
#: Assumed: a housing is insulated above this many K.
_INSULATED_ABOVE = 333.15
#: Assumed: a housing with rows longer than this many m cannot come by road, and is built on site.
_ROAD_WIDTH = 4.0
#: Assumed: the cages' share of the housing's price, and the m² of cloth in a compartment whose
#: walls and dampers cost as much as the housing's fixed sum.
_CAGE_SHARE, _COMPARTMENT_CLOTH = 0.1, 100.0


def cost_index(year: Array) -> Array:
    """Prices in a year over those of the default year."""
    index = np.interp(year, list(_INDEX), list(_INDEX.values())) / _INDEX[terms.PRICE_YEAR]
    return np.asarray(index * _RISE ** np.maximum(year - terms.PRICE_YEAR, 0))


def cheapest_change(bags: Array, creep: Array) -> Array:
    """The time between changes of bags that costs least, if their running cost per second rises
    by `creep` each second."""
    return np.sqrt(2 * bags / np.maximum(creep, 1e-300))


def _price(
    quantity: Quantity,
    usual: float,
    source: str,
    factor: Callable[[Inputs], Array | float],
    only_if: tuple[str, ...] = (),
) -> Input:
    """An assumed price that follows the price year, and a `factor` of the design."""

    def derive(inputs: Inputs) -> Array:
        return usual * factor(inputs) * cost_index(inputs["price_year"])

    return Input(quantity, usual, "assumed", source, spread=0.25, derive=derive, only_if=only_if)


def _insulated(part: int, bare: float) -> Callable[[Inputs], Array]:
    return lambda inputs: 1 + inputs["insulated_share"] * _INSULATION[part] / bare


def _valve_factor(inputs: Inputs) -> Array:
    return (valves.bore(inputs) / (3 * valves.INCH)) ** 0.8


def _investment(batch: Batch) -> Array:
    area, count = batch["filter_area"], batch.get("compartment_count", 1)
    odd = _CAGE_SHARE * batch.get("bag_oddness", 0)
    odd = odd + np.maximum(batch.get("blow_pipe_length", 0) / _ROAD_WIDTH - 1, 0)
    dividers = (count - 1) * np.sqrt(area / count / _COMPARTMENT_CLOTH)
    return np.asarray(
        batch["housing_price"] * area * (1 + batch["odd_size_surcharge"] * odd)
        + batch["compartment_price"] * (count + dividers)
        + batch["floor_price"] * batch["floor_area"]
        + batch["valve_price"] * batch["valve_count"]
        + batch["tank_price"] * batch.get("tank_volume", 0) * count
    )


def _new_filter(batch: Batch, cloth: Array) -> dict[str, Array]:
    investment = _investment(batch)
    equipment = investment / _INSTALLED + cloth
    project = _PROJECT * (equipment + batch["auxiliary_price"] * batch["gas_flow"])
    return {
        "equipment_cost": equipment,
        "investment": investment,
        "project_cost": project * batch["retrofit_factor"],
    }


def _retrofit(batch: Batch, cloth: Array, bags: Array) -> dict[str, Array]:
    """New valves come with their tanks and blow pipes."""
    new, rows = retrofit.replaced_parts(batch), batch["valve_count"]
    odd = 1 + batch["odd_size_surcharge"] * batch.get("bag_oddness", 0)
    tanks = batch["tank_price"] * batch.get("tank_volume", 0) * batch.get("compartment_count", 1)
    parts = {
        "new_cages_cost": new.cages * batch["cage_price"] * batch["filter_area"] * odd,
        "new_valves_cost": new.valves * (batch["valve_price"] * rows + tanks),
        "new_blow_pipes_cost": (new.blow_pipes & ~new.valves) * batch["blow_pipe_price"] * rows,
    }
    investment = np.sum(list(parts.values()), axis=0)
    return parts | {
        "new_bags_cost": new.bags * bags,
        "equipment_cost": investment / _INSTALLED + new.bags * cloth,
        "investment": investment,
        "project_cost": investment + new.bags * bags,
    }


def _over_life(batch: Batch, power: str) -> tuple[Array, Array]:
    """A power's mean over the bags' life, and its rise per second of that life."""
    new, life = batch.get(f"new_{power}", batch[power]), batch["bag_life"]
    rise = (batch.get(f"end_of_life_{power}", new) - new) / batch.get("end_of_life_age", life)
    return np.maximum(new + rise * life / 2, 0), rise


def _yearly_cost(batch: Batch) -> dict[str, Array]:
    time, price, life = batch["operating_time"], batch["electricity_price"], batch["bag_life"]
    cloth = batch["bag_price"] * batch["filter_area"]
    cloth = cloth * (1 + batch["odd_size_surcharge"] * batch.get("bag_oddness", 0))
    bags = cloth + batch["bag_fitting_price"] * batch["bag_count"]
    is_retrofit = batch.choice("project_scope") == "retrofit"
    bought = _retrofit(batch, cloth, bags) if is_retrofit else _new_filter(batch, cloth)
    (fan, fan_rise), (pulses, pulse_rise) = (_over_life(batch, name) for name in _POWERS)
    parts = {
        "fan_cost": fan * time * price,
        "pulse_air_cost": pulses * time * price,
        "bag_cost": bags * time / life,
        "capital_cost": batch["capital_charge"] * bought["investment"],
    }
    cheapest = cheapest_change(bags, (fan_rise + pulse_rise) * price)
    return {
        "cost": np.sum(list(parts.values()), axis=0),
        **parts,
        **bought,
        "cheapest_bag_life": np.minimum(cheapest, life),
        "gas_per_year": batch["gas_flow"] * batch["load_factor"] * time,
    }


LOAD_FACTOR = Input(term("load_factor"), 1.0, "neutral", "the stated gas flow")
_POWERS = ("fan_power", "pulse_air_power")
_NEEDED = (
    "gas_flow",
    *_POWERS,
    "filter_area",
    "floor_area",
    "bag_count",
    "valve_count",
    "bag_life",
)
#: What refines the cost, where a machine has it.
_OPTIONAL = (
    "compartment_count",
    "blow_pipe_length",
    "bag_oddness",
    "tank_volume",
    "end_of_life_age",
    *(f"{when}_{name}" for when in ("new", "end_of_life") for name in _POWERS),
)
_ROUGH = "a rough figure; ask for a quotation"
_OF_THE_MANUAL = "a share of the US EPA's (1998) housing, installed and brought to the price year"
_IF_NEW, _IF_RETROFIT = ("project_scope", "new"), retrofit.ONLY_IN_A_RETROFIT
_BARE = _CLOTH_SHARE * _HOUSING[1] + _CAGES

COST = Model(
    "bag_filter_cost",
    "Yearly cost of a bag filter: fan, pulse air, bags and capital.",
    _yearly_cost,
    inputs=(
        *(Input(term(name)) for name in _NEEDED),
        *(Input(term(name), optional=True) for name in _OPTIONAL),
        LOAD_FACTOR,
        Input(terms.project_scope, "new", "neutral", "a new filter"),
        *retrofit.EXISTING,
        *retrofit.PROPOSED,
        Input(terms.operating_time, 8000 * 3600.0, "assumed", "a plant that runs all year"),
        Input(terms.electricity_price, 0.12 / 3.6e6, "assumed", "0.12 EUR/kWh"),
        Input(
            terms.price_year,
            terms.PRICE_YEAR,
            "neutral",
            "the last year with a final cost index",
            tested=Range(min(_INDEX), terms.PRICE_YEAR),
        ),
        Input(
            terms.insulated_share,
            0.0,
            "assumed",
            "all of it above 60 °C, and else none",
            derive=lambda inputs: 1.0 * (inputs["gas_temperature"] > _INSULATED_ABOVE),
        ),
        _price(terms.bag_price, 12.0, _ROUGH, lambda i: i.get("relative_bag_price", 1.0)),
        _price(terms.bag_fitting_price, 20.0, _ROUGH, lambda _: 1.0),
        _price(
            terms.housing_price,
            _BARE * _PER_DOLLAR,
            f"{_OF_THE_MANUAL}, with cages and the insulated share",
            _insulated(1, _BARE),
            _IF_NEW,
        ),
        _price(
            terms.compartment_price,
            _HOUSING[0] * _PER_DOLLAR,
            _OF_THE_MANUAL,
            _insulated(0, _HOUSING[0]),
            _IF_NEW,
        ),
        _price(
            terms.floor_price,
            _FLOOR_SHARE * _HOUSING[1] * _ROW_CLOTH / _ROW_FLOOR * _PER_DOLLAR,
            _OF_THE_MANUAL,
            lambda _: 1.0,
            _IF_NEW,
        ),
        _price(
            terms.valve_price,
            _VALVE_SHARE * _HOUSING[1] * _ROW_CLOTH * 3**0.8 * _PER_DOLLAR,
            f"{_OF_THE_MANUAL}; it goes with the bore to the power 0.8",
            _valve_factor,
        ),
        _price(terms.tank_price, 6000.0, _ROUGH, lambda _: 1.0),
        _price(terms.auxiliary_price, 2.0 * 3600, _ROUGH, lambda _: 1.0, _IF_NEW),
        _price(terms.cage_price, _CAGES * _PER_DOLLAR, _ROUGH, lambda _: 1.0, _IF_RETROFIT),
        _price(terms.blow_pipe_price, 350.0, _ROUGH, _valve_factor, _IF_RETROFIT),
        Input(terms.odd_size_surcharge, 0.3, "assumed", _ROUGH, spread=0.5),
        Input(
            terms.retrofit_factor,
            1.0,
            "neutral",
            "a new site; 1.3 to 1.5 is usual in an old one",
            only_if=_IF_NEW,
        ),
        Input(terms.capital_charge, 0.12, "assumed", "20 years at 7 %, and 2.5 % for upkeep"),
    ),
    outputs=(
        Quantity(
            "cost",
            "currency",
            "Cost of the bag filter per year, averaged over the life of its bags.",
            display="currency/year",
            possible=NON_NEGATIVE,
        ),
        terms.fan_cost,
        terms.pulse_air_cost,
        terms.bag_cost,
        terms.capital_cost,
        terms.equipment_cost,
        terms.investment,
        terms.project_cost,
        terms.new_bags_cost,
        terms.new_cages_cost,
        terms.new_valves_cost,
        terms.new_blow_pipes_cost,
        terms.cheapest_bag_life,
        terms.gas_per_year,
    ),
    headline=("project_cost", "investment"),
    assumptions=(
        "Default prices are a study estimate at best: the US EPA's of 1998, brought to the "
        "price year by the Chemical Engineering Plant Cost Index. Given prices are taken as they "
        "are.",
        "The yearly cost charges the installed filter alone. Labour, dust disposal, fan, ducts and "
        "compressor are not in it.",
        "A retrofit is done at a regular change of the bags, so their remaining life and the "
        "downtime are not charged. The existing tanks must be rated for the tank pressure.",
    ),
    version="2",
)
