"""What a plugin declares: models with their inputs, slots and margins, and objectives."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from .batch import Batch, Slot
from .quantities import Array, Quantity, Range, Value


@dataclass(frozen=True)
class Input:
    """A quantity that a model reads.

    Attributes:
        quantity: Its name, unit and meaning.
        default: In SI, and a price in euros. With no default the input is required, unless it is
            `optional`.
        origin: Where the default comes from. "neutral" marks one that claims nothing about the
            world, such as a factor of 1 or a step that is switched off.
        source: The citation of a published default, the case that a calibrated one was calibrated
            on, or the reasoning behind an assumed one.
        tested: The range that measurements cover. A design outside is flagged.
        optional: The model works without it, and asks with `name in batch`.
        spread: The model's own known error, as the relative standard deviation of this input. It
            counts in every risk figure unless the study sets the input or its spread.
        derive: Makes the default follow other inputs, which it is handed by name, as arrays. The
            middle of a material's tested range stands under "tested.NAME", and the study's own
            value under "given.NAME". Where a material gives NAME, each condition that it states
            stands under "NAME.CONDITION". Where it reads a name that has no value, `default` holds.
        only_if: The name of a choice, and then its values with which this input can act. A study
            that has settled on another value leaves the input out.
        unused: The model takes the input with a set that it shares with other models, and does not
            use it. Any other input must change some output, or `advisor check` fails.

    Example:
        >>> Input(term("viscosity"), 1.002e-3, "published", "water at 20 °C").name
        'viscosity'
    """

    quantity: Quantity
    default: Value | None = None
    origin: Literal["assumed", "published", "calibrated", "neutral"] = "assumed"
    source: str = ""
    _: KW_ONLY
    tested: Range | None = None
    optional: bool = False
    spread: float = 0.0
    derive: Callable[[Mapping[str, Any]], Array | float] | None = None
    only_if: tuple[str, ...] = ()
    unused: bool = False

    @property
    def name(self) -> str:
        return self.quantity.name


@dataclass(frozen=True)
class OneOf:
    """Inputs that say the same thing in different ways, so that two of them would contradict.

    Giving one drops the defaults of the others. Declare members without a default as optional.

    Attributes:
        names: The inputs.
        required: One of them must have a value.

    Example:
        >>> rule = OneOf(("viscosity", "water_temperature"))
    """

    names: tuple[str, ...]
    required: bool = True


@dataclass(frozen=True)
class Needs:
    """The rule that an input is of no use without some others.

    Attributes:
        name: The input that needs the others.
        others: The inputs that must then have a value too.

    Example:
        >>> rule = Needs("creep_share", ("creep_rate",))
    """

    name: str
    others: tuple[str, ...]


@dataclass(frozen=True)
class Margin:
    """A limit that always applies: the named output must not be negative.

    Keep the output continuous through zero, so that a search can climb out.

    Attributes:
        output: The name of the output.
        scale: The size of a serious breach, in the output's unit.
        broken: A sentence that says what is wrong with a design that breaks it.
        voids: Outputs that mean nothing where it is broken, and that only steer a search. They are
            then not shown, and nor is an objective that reads one.

    Example:
        >>> margin = Margin("rating_margin", 1e5, "The plates are not rated for this pressure.")
    """

    output: str
    scale: float
    broken: str
    _: KW_ONLY
    voids: tuple[str, ...] = ()


@dataclass(frozen=True)
class ModelError:
    """How far the truth lies from a model whose inputs are right. Every range counts it.

    Attributes:
        names: Outputs that are off by one common factor. A share has its odds multiplied. They may
            instead be inputs, and the error then carries through the model. The first names it.
        size: The standard deviation of that factor's logarithm.
        origin: "validated" where the size comes from measurements that the model never saw.
        source: Those measurements, or the reasoning.
        inverse: Outputs that are divided by the factor.
        growth: What is added, in quadrature, for each factor of e by which a design leaves the
            tested ranges. The default is assumed.
        distance: An output that holds a further such factor, 1 or more.
        unless: It does not count where this input is given.
        alone: It does not count where the model fills a slot, since the machine declares its own.
        scale: The input or output for the machine's size. A calibration narrows the error only near
            the size that it saw. At ten times that size, all of `size` is added back.

    Example:
        >>> error = ModelError(("filtrate_volume",), 0.1, "assumed", "no plant was measured")
    """

    names: tuple[str, ...]
    size: float
    origin: Literal["assumed", "validated", "calibrated"]
    source: str
    _: KW_ONLY
    inverse: tuple[str, ...] = ()
    growth: float = 0.1
    distance: str = ""
    unless: str = ""
    alone: bool = False
    scale: str = ""


@dataclass(frozen=True)
class Model:
    """Anything that computes, a physics step or a whole machine.

    Attributes:
        name: What a study writes after `model =`.
        summary: One sentence that says what it computes.
        function: Pure. It returns arrays in SI by output name, one row per design, and may leave
            out the outputs of a step that the study skips.
        inputs: All that the function reads from its batch.
        outputs: All that the function returns.
        rules: Which inputs exclude or need each other.
        slots: The steps that it leaves to other models.
        margins: The limits that always apply.
        also_limited: Pairs of outputs. A study's limit on the first holds for the second too, such
            as the same figure on worn equipment, unless the study limits that itself.
        errors: How far it is off where its inputs are right.
        fills: The name of the slot that this model can fill.
        headline: The few outputs that a summary shows.
        specification: The inputs and outputs that a vendor needs in an enquiry, beside the varied
            ones. Without it, the enquiry lists what the study itself gives, apart from prices.
        controls: The inputs and outputs that an operator needs at the control panel. The setting
            sheet lists those that the design has, whether or not the study varies them.
        instructions: How a recommendation words its settings, as in "blow at {blow_pressure} for
            {blow_time}". A phrase is used if the design has all of its inputs, and changes one
            that no earlier phrase has named.
        titles: Pairs of an input and what people call it on this machine, where that is not its
            usual label. The input may be one of a model in a slot.
        existing_if: An input and its choice with which a study refits an existing machine. A result
            then speaks of changes, however many parts are varied.
        size_inputs: The inputs that state its size. Where a study gives none, the machine sizes
            itself.
        duty_inputs: The inputs that state a duty. A machine that sizes itself needs one of them.
        assumptions: What the model takes for granted or has no measurement for, a sentence each.
        references: The sources that a report cites.
        version: Raise it when results change, so that saved searches are not mixed.

    Example:
        >>> flux = Model(
        ...     "flux",
        ...     "The flow of filtrate through each square metre of cloth.",
        ...     lambda batch: {"filtrate_flux": batch["filtrate_rate"] / batch["filter_area"]},
        ...     inputs=(Input(term("filtrate_rate")), Input(term("filter_area"))),
        ...     outputs=(term("filtrate_flux"),),
        ... )
        >>> flux.input("filter_area").quantity.unit
        'm2'
    """

    name: str
    summary: str
    function: Callable[[Batch], Mapping[str, Array]]
    _: KW_ONLY
    inputs: tuple[Input, ...]
    outputs: tuple[Quantity, ...]
    rules: tuple[OneOf | Needs, ...] = ()
    slots: tuple[Slot, ...] = ()
    margins: tuple[Margin, ...] = ()
    also_limited: tuple[tuple[str, str], ...] = ()
    errors: tuple[ModelError, ...] = ()
    fills: str | None = None
    headline: tuple[str, ...] = ()
    specification: tuple[str, ...] = ()
    controls: tuple[str, ...] = ()
    instructions: tuple[str, ...] = ()
    titles: tuple[tuple[str, str], ...] = ()
    existing_if: tuple[str, str] | None = None
    size_inputs: tuple[str, ...] = ()
    duty_inputs: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    references: tuple[str, ...] = ()
    version: str = "1"

    def input(self, name: str) -> Input:
        """Its declaration of an input, with the default and the source."""
        return {declared.name: declared for declared in self.inputs}[name]

    def slot(self, name: str) -> Slot:
        return {slot.name: slot for slot in self.slots}[name]


@dataclass(frozen=True)
class Objective:
    """Something to seek more or less of, on one family of machines.

    Attributes:
        model: Its first output is the objective and gives it its name. It applies to any machine
            that has all of its required inputs among its own inputs and outputs. Its other inputs,
            such as prices, become inputs of the study. Where several objectives of one name apply,
            the first registered is used.
        direction: Whether more or less is better.
        per_year: The value that turns this objective into a yearly amount by multiplication, and
            the unit to show that amount in, as in ("solids_per_year", "MWh").
        when_sized: For an objective that a duty fixes, the output to minimise in its place where
            the machine sizes itself.

    Example:
        >>> air = Model(
        ...     "air",
        ...     "The gas that one cycle uses.",
        ...     lambda batch: {"air": batch["gas_per_cycle"]},
        ...     inputs=(Input(term("gas_per_cycle")),),
        ...     outputs=(Quantity("air", "Nm3", "The gas that one cycle uses."),),
        ... )
        >>> Objective(air, "minimize").name
        'air'
    """

    model: Model
    direction: Literal["maximize", "minimize"]
    per_year: tuple[str, str] | None = None
    when_sized: str = ""

    @property
    def name(self) -> str:
        return self.model.outputs[0].name
