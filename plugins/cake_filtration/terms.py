"""The names of a slurry, its feed, and the cake that forms."""

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, OPEN_FRACTION, POSITIVE, Quantity, Range

_DRYING = "weighing a slurry sample before and after drying"
_LEAF = "a constant-pressure filtration test"
_CELL = "a test in a compression-permeability cell"
_DOSES = "filtration tests at three or more doses"

filtrate_rate = Quantity(
    "filtrate_rate",
    "m3/s",
    "The largest flow that the feed pump gives once the cake begins to form. The filtrate runs at "
    "this flow until the filtration pressure is reached.",
    display="m³/h",
    possible=POSITIVE,
    title="largest flow while filtering",
)
pump_flow = Quantity(
    "pump_flow",
    "m3/s",
    "The flows of the feed pump's curve. They are taken as flows of filtrate, which in a press "
    "equal the flows of slurry.",
    display="m³/h",
    possible=NON_NEGATIVE,
    kind="table",
    title="flows of the pump curve",
)
pump_pressure = Quantity(
    "pump_pressure",
    "Pa",
    "The pressure that the feed pump gives at the filter, at each flow of its curve.",
    display="bar",
    possible=NON_NEGATIVE,
    kind="table",
    basis="gauge",
    title="pressures of the pump curve",
)
step_pressures = Quantity(
    "step_pressures",
    "Pa",
    "The rising pressures of a stepped start. After the last step, the feed has the filtration "
    "pressure where that is given.",
    display="bar",
    possible=POSITIVE,
    kind="table",
    basis="gauge",
    title="pressure steps",
)
step_durations = Quantity(
    "step_durations",
    "s",
    "How long each pressure step is held.",
    display="s",
    possible=POSITIVE,
    kind="table",
    title="durations of the pressure steps",
)
end_flow = Quantity(
    "end_flow",
    "m3/s",
    "The feed stops when the filtrate of one filter has fallen to this flow at the final pressure. "
    "A filtration time is then the longest that the feed may take.",
    display="m³/h",
    possible=POSITIVE,
    also_called=("stop flow", "cut-off flow", "end flow setpoint"),
)
end_flux = Quantity(
    "end_flux",
    "m/s",
    "The end flow per filter area, for a filter whose size is not yet known.",
    display="L/(m²*h)",
    possible=POSITIVE,
    title="end flow per filter area",
)
feed_time = Quantity(
    "feed_time",
    "s",
    "Time for which slurry is fed under pressure, until the timer or the end flow stops the feed.",
    display="min",
    possible=NON_NEGATIVE,
    result_with=("end_flow", "end_flux", "target_filtrate"),
    title="actual feed time",
)
final_flow = Quantity(
    "final_flow",
    "m3/s",
    "Flow of filtrate from one filter at the moment when the feed stops.",
    display="m³/h",
    possible=NON_NEGATIVE,
    title="final filtrate flow",
)
closed_chamber = Quantity(
    "closed_chamber",
    "1",
    "Set to 1 where the cake grows in a closed chamber. A cake that has filled the chamber is "
    "then compacted for as long as the feed runs.",
    possible=FRACTION,
    kind="integer",
)
pump_efficiency = Quantity(
    "pump_efficiency",
    "1",
    "Hydraulic work of a pump, divided by the electricity that it draws. With a pump curve, this "
    "is the value at the best point.",
    display="%",
    possible=Range(0, 1, open_low=True),
    measured_by="metering the pump's power, flow and pressure",
)
changeover_time = Quantity(
    "changeover_time",
    "s",
    "Time per cycle to open the filter, discharge the cake and close it again. It includes "
    "filling, unless a filling time or flow is given.",
    display="min",
    possible=NON_NEGATIVE,
    step=1,
    measured_by="timing the machine",
    also_called=("technical time", "dead time"),
)
packing_time = Quantity(
    "packing_time",
    "s",
    "Time for which the feed runs on after the two cakes of a chamber have met.",
    display="s",
    possible=NON_NEGATIVE,
    title="feed time after the chambers are full",
)
filtrate_flux = Quantity(
    "filtrate_flux",
    "m/s",
    "Flow of filtrate per filter area at the moment when the feed stops.",
    display="m³/(m²*h)",
    possible=NON_NEGATIVE,
    title="final filtrate flow per area",
)
final_pressure = Quantity(
    "final_pressure",
    "Pa",
    "Pressure across cake and cloth at the moment when the feed stops.",
    display="bar",
    possible=NON_NEGATIVE,
    basis="gauge",
    title="final feed pressure",
)
average_resistance = Quantity(
    "average_resistance",
    "m/kg",
    "Resistance per dry mass of the cake as it has formed, with Tiller's J factor.",
    display="m/kg",
    possible=POSITIVE,
    title="average specific resistance",
)
j_factor = Quantity(
    "j_factor",
    "1",
    "Average flow of liquid in the cake, divided by the flow at the cloth (Tiller and Huang 1961, "
    "eq. 23).",
    possible=FRACTION,
    title="J factor",
)
solids_pressure = Quantity(
    "solids_pressure",
    "Pa",
    "Pressure that the particles carry, at each distance from the cloth.",
    display="bar",
    possible=NON_NEGATIVE,
    kind="profile",
)
pilot_solids_flux = Quantity(
    "pilot_solids_flux",
    "kg/(m2*s)",
    "Dry solids that the pilot filter gave per hour and per m² of its whole cloth area.",
    display="kg/(m²*h)",
    possible=POSITIVE,
    measured_by="a pilot run",
    qualifiers=("dry",),
    title="capacity of the pilot filter",
)
pilot_pressure = Quantity(
    "pilot_pressure",
    "Pa",
    "Filtration pressure of the pilot run.",
    display="bar",
    possible=POSITIVE,
    basis="gauge",
    title="pressure of the pilot run",
)
pilot_cycle_time = Quantity(
    "pilot_cycle_time",
    "s",
    "Time of one revolution in the pilot run.",
    display="s",
    possible=POSITIVE,
    title="revolution time of the pilot run",
)
pilot_formation_fraction = Quantity(
    "pilot_formation_fraction",
    "1",
    "Share of a revolution in which the cake formed in the pilot run.",
    display="%",
    possible=OPEN_FRACTION,
    title="cake formation share of the pilot run",
)
size_classes = Quantity(
    "size_classes",
    "m",
    "Mean particle diameter of each class of a size distribution.",
    display="µm",
    possible=POSITIVE,
    kind="table",
    measured_by="a particle size analysis",
    title="particle size classes",
)
size_shares = Quantity(
    "size_shares",
    "1",
    "Share of the mass in each size class. The shares are not cumulative.",
    display="%",
    possible=FRACTION,
    kind="table",
    basis="mass",
    measured_by="a particle size analysis",
    title="mass shares of the size classes",
)
solids_per_filtrate = Quantity(
    "solids_per_filtrate",
    "kg/m3",
    "Dry solids per volume of filtrate (Ruth's c), for a cake of the stated porosity.",
    display="g/L",
    possible=POSITIVE,
    measured_by="drying the cake of a test and measuring its filtrate",
    topic="slurry",
    qualifiers=("dry",),
    role="condition",
    title="feed solids per filtrate",
)
solids_mass_fraction = Quantity(
    "solids_mass_fraction",
    "1",
    "Mass of dry solids per mass of slurry.",
    display="wt%",
    possible=OPEN_FRACTION,
    basis="mass",
    measured_by=_DRYING,
    topic="slurry",
    also_called=("feed solids", "feed concentration", "slurry solids"),
    qualifiers=("dry",),
    role="condition",
    title="feed solids by mass",
)
solids_volume_fraction = Quantity(
    "solids_volume_fraction",
    "1",
    "Volume of solids per volume of slurry.",
    display="vol%",
    possible=OPEN_FRACTION,
    basis="volume",
    measured_by=_DRYING,
    topic="slurry",
    role="condition",
    title="feed solids by volume",
)
solids_per_slurry = Quantity(
    "solids_per_slurry",
    "kg/m3",
    "Mass of solids per volume of slurry.",
    display="g/L",
    possible=POSITIVE,
    measured_by=_DRYING,
    topic="slurry",
    qualifiers=("dry",),
    role="condition",
    title="feed solids per slurry volume",
)
solids_per_liquid = Quantity(
    "solids_per_liquid",
    "1",
    "Mass of dry solids per mass of liquid in the slurry.",
    possible=POSITIVE,
    basis="mass",
    measured_by=_DRYING,
    topic="slurry",
    qualifiers=("dry",),
    role="condition",
    title="feed solids per liquid mass",
)
slurry_density = Quantity(
    "slurry_density",
    "kg/m3",
    "Density of the slurry, as a measure of its solids.",
    display="kg/m³",
    possible=POSITIVE,
    measured_by="weighing a known volume of slurry",
    role="condition",
)
specific_resistance = Quantity(
    "specific_resistance",
    "m/kg",
    "Resistance of the cake per dry mass (Ruth's α), as the average of a cake that has the "
    "reference pressure across it. For a plain power law it is 1 − n times Tiller's local value, "
    "and it does not include the J factor.",
    display="m/kg",
    possible=POSITIVE,
    measured_by=_LEAF,
    topic="cake",
    title="specific cake resistance",
)
resistance_per_height = Quantity(
    "resistance_per_height",
    "1/m2",
    "Resistance per cake height at the reference pressure (Stahl's α, the inverse of the "
    "permeability). It equals specific resistance × solid density × (1 − porosity).",
    display="1/m²",
    possible=POSITIVE,
    measured_by=_LEAF,
    topic="cake",
    title="cake resistance per height",
)
resistance_per_filtrate = Quantity(
    "resistance_per_filtrate",
    "1/m2",
    "The product αc of specific resistance and solids per filtrate, which a test gives where the "
    "solids per filtrate are unknown. It is scaled to the study's concentration where that of the "
    "test is known.",
    display="1/m²",
    possible=POSITIVE,
    measured_by=_LEAF,
    topic="cake",
    title="cake resistance per filtrate",
)
test_solids_fraction = Quantity(
    "test_solids_fraction",
    "1",
    "Solids by mass in the slurry of the test that gave the resistance per filtrate. A material "
    "that states the test's concentration supplies it.",
    display="wt%",
    possible=OPEN_FRACTION,
    basis="mass",
    title="solids content in the filtration test",
    role="property",
)
compressibility = Quantity(
    "compressibility",
    "1",
    "How fast the cake resistance rises with pressure: 0 for a rigid cake, and about 1 for a "
    "sludge. It is the exponent n in α = α_ref × (pressure / reference pressure)^n. With a "
    "low-pressure limit, it is the exponent of the local law (Tiller and Huang 1961, eq. 20).",
    possible=Range(0, 3),
    measured_by="filtration tests at three or more pressures",
    topic="cake",
    title="cake compressibility",
)
reference_pressure = Quantity(
    "reference_pressure",
    "Pa",
    "Pressure across the cake at which its resistance and porosity are stated.",
    display="bar",
    possible=POSITIVE,
    role="property",
)
porosity_exponent = Quantity(
    "porosity_exponent",
    "1",
    "How fast the cake gets denser with pressure. It is the exponent β in 1 − ε ∝ (solids "
    "pressure)^β (Tiller and Huang 1961, eq. 9). Without it, an open filter keeps the stated "
    "porosity at any pressure, and a press or a squeeze uses an estimate.",
    possible=Range(0, 0.5),
    measured_by=_CELL,
)
porosity_guess_factor = Quantity(
    "porosity_guess_factor",
    "1",
    "Correction of the porosity exponent that is estimated where none is given. Above 1, the cake "
    "gets denser under pressure than estimated.",
    possible=NON_NEGATIVE,
    measured_by="a squeeze test at three or more pressures",
    title="compaction of the cake under pressure",
)
low_pressure_limit = Quantity(
    "low_pressure_limit",
    "Pa",
    "Solids pressure below which the cake does not compress (Tiller and Huang 1961, eq. 21). The "
    "specific resistance and the porosity remain the cake's averages at the reference pressure.",
    display="kPa",
    possible=POSITIVE,
    measured_by=_CELL,
    title="low-pressure limit of compression",
)
cell_pressure = Quantity(
    "cell_pressure",
    "Pa",
    "Rising piston pressures of a compression-permeability test.",
    display="bar",
    possible=POSITIVE,
    kind="table",
    measured_by=_CELL,
    title="pressures of the cell test",
)
cell_resistance = Quantity(
    "cell_resistance",
    "m/kg",
    "The specific resistance at each pressure of a compression-permeability test.",
    display="m/kg",
    possible=POSITIVE,
    kind="table",
    measured_by=_CELL,
    title="resistances of the cell test",
)
cell_porosity = Quantity(
    "cell_porosity",
    "1",
    "The porosity at each pressure of a compression-permeability test.",
    possible=OPEN_FRACTION,
    kind="table",
    basis="volume",
    measured_by=_CELL,
    title="porosities of the cell test",
)
kozeny_constant = Quantity(
    "kozeny_constant",
    "1",
    "The constant of the Carman-Kozeny equation.",
    possible=POSITIVE,
    measured_by=_LEAF,
    title="Kozeny constant",
)
flocculant_dose = Quantity(
    "flocculant_dose",
    "1",
    "Mass of flocculant per mass of dry solids.",
    display="kg/t",
    possible=FRACTION,
    basis="mass",
    qualifiers=("dry",),
)
dose_series = Quantity(
    "dose_series",
    "1",
    "Rising flocculant doses at which the slurry was tested.",
    display="kg/t",
    possible=FRACTION,
    kind="table",
    basis="mass",
    measured_by=_DOSES,
    qualifiers=("dry",),
    title="tested flocculant doses",
)
dose_resistance = Quantity(
    "dose_resistance",
    "m/kg",
    "The specific cake resistance at each tested flocculant dose.",
    display="m/kg",
    possible=POSITIVE,
    kind="table",
    measured_by=_DOSES,
    title="cake resistances at the tested doses",
)
dose_resistance_factor = Quantity(
    "dose_resistance_factor",
    "1",
    "The cake resistance in the plant, divided by that in the lab at the same dose. A plant's "
    "pumps break more flocs than a lab's stirrer.",
    possible=POSITIVE,
    measured_by="a filtration test on slurry that the plant has dosed and pumped",
    topic="cake",
    title="cake resistance after dosing in the plant",
)
medium_resistance = Quantity(
    "medium_resistance",
    "1/m",
    "Resistance of the cloth with its first layer of particles, before it blinds.",
    display="1/m",
    possible=NON_NEGATIVE,
    measured_by=_LEAF,
    topic="cloth",
    title="clean cloth resistance",
)
blinding_factor = Quantity(
    "blinding_factor",
    "1",
    "Resistance of the fully blinded cloth, divided by that of the clean cloth.",
    possible=Range(1),
    measured_by="filtration tests on a new and a long-used cloth",
    title="cloth blinding factor",
)
blinding_cycles = Quantity(
    "blinding_cycles",
    "1",
    "Number of cycles in which the cloth resistance goes 63 % of the way from clean to fully "
    "blinded.",
    possible=POSITIVE,
    measured_by="repeated filtration tests on one cloth",
    title="number of cycles to blind the cloth",
)
cloth_cycles = Quantity(
    "cloth_cycles",
    "1",
    "Number of cycles that the cloth has run since it was new or washed. Without it, the cloth is "
    "taken as fully blinded.",
    possible=NON_NEGATIVE,
    step=1,
    title="number of cycles since the cloth wash",
)
