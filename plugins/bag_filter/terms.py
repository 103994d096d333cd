"""The names of a bag house, its dust and its cycle."""

from dataclasses import replace

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, POSITIVE, Quantity, Range

from .fabrics import NAMES

TEST = "logging pressure drop against dust load on a sample of the cloth (VDI 3926)"
EFFICIENCY = Range(0, 1, open_low=True)

gas_flow = Quantity(
    "gas_flow",
    "m3/s",
    "Flow of raw gas into the bag filter, as its actual volume at the gas temperature.",
    display="m³/h",
    possible=POSITIVE,
    measured_by="a pitot traverse of the duct",
    us_display="cfm",
    also_called=("flow", "air flow", "airflow", "load", "gas load"),
    qualifiers=("wet",),
    role="condition",
    title="actual gas flow",
)
normal_gas_flow = Quantity(
    "normal_gas_flow",
    "Nm3/s",
    "Flow of raw gas into the bag filter with its water vapour, as its volume at 1 atm and "
    "standard temperature (Nm³: 0 °C, scf: 60 °F, dscf: 68 °F).",
    display="Nm³/h",
    possible=POSITIVE,
    measured_by="a pitot traverse of the duct",
    also_called=("gas flow", "flow", "air flow", "airflow", "load", "gas load"),
    qualifiers=("wet",),
    role="condition",
)
load_factor = Quantity(
    "load_factor",
    "1",
    "Gas flow as a share of the stated flow. Use it for part load and overload, because it keeps "
    "the size of the filter. A different gas flow at a set filtration velocity gives a filter of "
    "a different size.",
    display="%",
    possible=POSITIVE,
    measured_by="the plant's log of gas flow",
    also_called=("load", "boiler load", "plant load"),
    title="load",
)
filtration_velocity = Quantity(
    "filtration_velocity",
    "m/s",
    "Actual gas flow over the whole cloth area: the gas-to-cloth ratio. It sizes a new filter.",
    display="m/min",
    possible=POSITIVE,
    step=0.01 / 60,
    topic="hardware",
)
velocity_as_built = Quantity(
    "velocity_as_built",
    "m/s",
    "Filtration velocity after rounding up to whole rows of bags. All results are for this "
    "velocity.",
    display="m/min",
    possible=POSITIVE,
    title="filtration velocity as built",
)
cleaning_interval = Quantity(
    "cleaning_interval",
    "s",
    "Time between two pulses on the same row of bags.",
    display="min",
    possible=POSITIVE,
    step=1,
    also_called=("interval", "pulse interval", "cleaning cycle"),
)
trigger_pressure_drop = Quantity(
    "trigger_pressure_drop",
    "Pa",
    "Pressure drop from flange to flange at which the controller starts pulsing.",
    display="mbar",
    possible=POSITIVE,
    step=10,
    also_called=("dp setpoint", "dp set point", "setpoint", "trigger"),
    title="start pressure drop",
)
stop_pressure_drop = Quantity(
    "stop_pressure_drop",
    "Pa",
    "Pressure drop from flange to flange at which the controller stops pulsing. Without it, the "
    "controller stops as soon as the pressure drop is below the start value.",
    display="mbar",
    possible=POSITIVE,
    step=10,
)
least_pause = Quantity(
    "least_pause",
    "s",
    "Shortest time that the controller waits between one pulse and the next, on any row.",
    possible=NON_NEGATIVE,
    step=1,
    title="shortest pause between pulses",
)
forced_cleaning_interval = Quantity(
    "forced_cleaning_interval",
    "s",
    "Time after which the controller cleans every row, even if the pressure drop is still low.",
    display="min",
    possible=POSITIVE,
    step=60,
)
valves_at_once = Quantity(
    "valves_at_once",
    "1",
    "Valves that the controller opens together. Large filters often pulse one per compartment.",
    possible=Range(1),
    step=1,
    kind="integer",
    title="valves pulsed together",
)
isolated_compartments = Quantity(
    "isolated_compartments",
    "1",
    "Compartments that are shut for repair, while the others carry all the gas. The filter keeps "
    "its size, so this works as an operating case.",
    possible=NON_NEGATIVE,
    step=1,
    kind="integer",
    title="compartments shut for repair",
)
controller_pause = Quantity(
    "controller_pause",
    "s",
    "Mean time between one pulse and the next, on any row. A timer is set to this pause.",
    title="pause between pulses",
)
refill_pause = Quantity(
    "refill_pause",
    "s",
    "Shortest pause between pulses in which the air tanks refill.",
    title="pause that the tanks need to refill",
)
residual_cake_load = Quantity(
    "residual_cake_load",
    "kg/m2",
    "Dust cake that stays on the best cleaned part of a row just after its pulse. A sorbent such "
    "as lime needs some cake to capture acid gas.",
    display="g/m²",
    possible=NON_NEGATIVE,
    title="least cake after a pulse",
)
cleaning_mode = Quantity(
    "cleaning_mode",
    "1",
    "Whether the bags are pulsed while they filter (online), or while their compartment is shut "
    "off (offline).",
    kind="choice",
    choices=("online", "offline"),
)
offline_time = Quantity(
    "offline_time",
    "s",
    "Time for which a compartment stays shut after its pulses, so that the dust can settle.",
    possible=NON_NEGATIVE,
    step=1,
    title="settling time off line",
)
housing_pressure_drop = Quantity(
    "housing_pressure_drop",
    "Pa",
    "Pressure lost in the ducts, dampers and baffles of the housing, at the design gas flow.",
    display="mbar",
    possible=NON_NEGATIVE,
    measured_by="comparing the pressure drop from flange to flange with that across the tube sheet",
    title="pressure loss in the housing",
)
fan_efficiency = Quantity(
    "fan_efficiency",
    "1",
    "Efficiency of the fan with its motor: gas flow times pressure rise, divided by the electric "
    "power.",
    display="%",
    possible=EFFICIENCY,
    measured_by="the fan's curve",
)
tank_refill_flow = Quantity(
    "tank_refill_flow",
    "Nm3/s",
    "Compressed air that the supply line delivers to one tank.",
    display="Nm³/h",
    possible=POSITIVE,
    measured_by="timing the tank's recovery after a pulse",
    title="air supply to each tank",
)
pressure_drop = Quantity(
    "pressure_drop",
    "Pa",
    "Pressure drop of the bag filter from flange to flange, averaged over time.",
    display="mbar",
    also_called=("dp", "Δp", "delta p", "differential pressure", "diff pressure", "filter dp"),
)
peak_pressure_drop = Quantity(
    "peak_pressure_drop",
    "Pa",
    "Highest pressure drop from flange to flange in the cleaning cycle.",
    display="mbar",
)
pressure_drop_swing = Quantity(
    "pressure_drop_swing",
    "Pa",
    "Difference between the highest and the lowest pressure drop in the cleaning cycle.",
    display="mbar",
)
mean_cake_load = Quantity(
    "mean_cake_load",
    "kg/m2",
    "Dust cake per cloth area just before a row is pulsed, averaged over the row.",
    display="g/m²",
    title="mean cake before a pulse",
)
cleaned_share = Quantity(
    "cleaned_share",
    "1",
    "Share of the cloth that a pulse leaves clean, after some dust has settled back.",
    display="%",
    title="share of the cloth that a pulse cleans",
)
redeposited_share = Quantity(
    "redeposited_share",
    "1",
    "Share of the shed dust that settles back on the bags.",
    display="%",
    title="share of dust that settles back",
)
effective_permeability = Quantity(
    "effective_permeability",
    "m/s",
    "Air permeability of cloth and cake together, as the pulse meets them.",
    display="L/(dm²·min)",
    title="permeability of cloth and cake",
)
stability_margin = Quantity(
    "stability_margin",
    "1",
    "How firmly the pressure drop settles at a steady value. Below zero, it keeps rising.",
    display="%",
    title="stability of the pressure drop",
)
pulse_pause = Quantity(
    "pulse_pause",
    "s",
    "Time between two pulses from the same tank.",
    title="pause between pulses from one tank",
)
refill_margin = Quantity(
    "refill_margin",
    "1",
    "Share of the cleaning interval that is not needed for refilling the tanks and for the "
    "pauses. At zero, the filter pulses continuously.",
    display="%",
    title="spare time in the cleaning cycle",
)
pulse_air_flow = Quantity(
    "pulse_air_flow",
    "Nm3/s",
    "Compressed air for cleaning, averaged over time.",
    display="Nm³/h",
    title="compressed air use",
)
fan_power = Quantity(
    "fan_power",
    "W",
    "Electricity that the fan draws to overcome the filter's pressure drop.",
    display="kW",
)
pulse_air_power = Quantity(
    "pulse_air_power",
    "W",
    "Electricity that the compressor draws for the pulses, averaged over time.",
    display="kW",
    title="compressor power",
)
zone_thresholds = Quantity(
    "zone_thresholds",
    "Pa",
    "Pressure needed to clean each zone down the weakest bag, then down a typical other bag.",
    kind="profile",
    title="pressure needed in each zone",
)
zone_cleaned_shares = Quantity(
    "zone_cleaned_shares",
    "1",
    "The cleaned share in each zone down the weakest bag, then down a typical other bag.",
    kind="profile",
    title="cleaned share of each zone",
)
zone_areas = Quantity(
    "zone_areas",
    "1",
    "Share of the cloth that each zone represents.",
    kind="profile",
    title="area share of each zone",
)
bag_rows = Quantity(
    "bag_rows",
    "1",
    "Rows of bags in the whole filter. Each has one blow pipe and one valve.",
    possible=Range(1),
    step=1,
    kind="integer",
    topic="hardware",
    title="number of rows",
)
compartments = Quantity(
    "compartments",
    "1",
    "Compartments of the housing. Each has one air tank, and whole rows of bags.",
    possible=Range(1),
    step=1,
    kind="integer",
    topic="hardware",
    title="number of compartments",
)
service_width = Quantity(
    "service_width",
    "m",
    "Width of the strip beside the rows for tanks, valves, ducts and access.",
    possible=NON_NEGATIVE,
    step=0.1,
    title="width of the walkway",
    role="property",
)
upflow_share = Quantity(
    "upflow_share",
    "1",
    "Share of the gas that rises between the bags from below: all of it with a hopper inlet, "
    "less with a side inlet.",
    display="%",
    possible=FRACTION,
    title="share of gas that rises from below",
    role="property",
)
bag_count = Quantity(
    "bag_count",
    "1",
    "Bags in the whole filter.",
    kind="integer",
    possible=POSITIVE,
    topic="hardware",
    title="number of bags",
)
valve_count = Quantity(
    "valve_count",
    "1",
    "Pulse valves in the whole filter.",
    kind="integer",
    possible=POSITIVE,
    title="number of valves",
)
floor_area = Quantity(
    "floor_area",
    "m2",
    "Floor that the bag filter covers, with its service strip.",
    display="m²",
    possible=POSITIVE,
)
housing_height = Quantity(
    "housing_height", "m", "Height from the hopper's outlet to the top of the clean-gas chamber."
)
can_velocity = Quantity(
    "can_velocity",
    "m/s",
    "Upward velocity of the gas between the lower ends of the bags. With off-line cleaning, it "
    "is the velocity while compartments are shut off.",
)
recommended_tank_volume = Quantity(
    "recommended_tank_volume",
    "m3",
    "Volume of a tank that would lose 30 % of its pressure in one pulse.",
    display="L",
)
plan_length = Quantity("plan_length", "m", "Length of the housing.", title="length")
plan_width = Quantity("plan_width", "m", "Width of the housing.", title="width")
cloth_ageing_life = Quantity(
    "cloth_ageing_life",
    "s",
    "Operating time after which heat and chemical attack alone would wear out a bag.",
    display="h",
    possible=POSITIVE,
    measured_by="asking the supplier, or from the record of bag changes in a similar plant",
    title="life of the fabric against heat and chemicals",
)
rated_pulses = Quantity(
    "rated_pulses",
    "1",
    "Number of pulses of 2500 Pa that would wear out a bag, if nothing else aged it.",
    possible=POSITIVE,
    measured_by="asking the supplier, or from the record of bag changes in a similar plant",
    title="number of pulses that a bag survives",
)
bag_life = Quantity(
    "bag_life", "s", "Operating time for which a set of bags lasts.", display="h", possible=POSITIVE
)
dust_concentration = Quantity(
    "dust_concentration",
    "kg/m3",
    "Dust per actual volume of the raw gas. If your figure is in g/Nm³, enter it per normal "
    "volume instead.",
    display="g/m³",
    possible=POSITIVE,
    measured_by="isokinetic sampling of the raw gas",
    role="condition",
    title="inlet dust per actual volume",
)
residual_drag = Quantity(
    "residual_drag",
    "Pa*s/m",
    "Flow resistance of the used cloth just after cleaning: its pressure drop divided by the "
    "filtration velocity, for air at 20 °C. An air permeability of 12 L/(dm²·min) at 200 Pa is "
    "10,000 Pa·s/m. A value that you give applies to any fabric.",
    possible=POSITIVE,
    measured_by=TEST,
    topic="cloth",
    title="residual drag of the cloth",
)
dust_resistance = Quantity(
    "dust_resistance",
    "1/s",
    "Specific resistance of the dust cake, for air at 20 °C. The cake's pressure drop is K₂ "
    "times the cake load times the filtration velocity. 1 N·min/(g·m) is 60,000 1/s.",
    possible=POSITIVE,
    measured_by=TEST,
    topic="dust",
    title="dust cake resistance (K₂)",
)
intact_cake_share = Quantity(
    "intact_cake_share",
    "1",
    "Share of one interval's cake resistance that holds the pulse in the bag. The rest is lost "
    "as the cake cracks.",
    display="%",
    possible=FRACTION,
    measured_by="recording the pulse pressure in a bag with and without its cake",
    title="share of cake that seals the bag",
)
redeposition_velocity = Quantity(
    "redeposition_velocity",
    "m/s",
    "Filtration velocity that alone would draw half of the shed dust back onto the bags.",
    display="m/min",
    possible=POSITIVE,
    measured_by="weighing the hopper's catch after single pulses",
    title="filtration velocity for 50 % redeposition",
)
flake_settling_velocity = Quantity(
    "flake_settling_velocity",
    "m/s",
    "Can velocity that alone would carry half of the shed dust back onto the bags.",
    possible=POSITIVE,
    measured_by="timing the fall of shed cake in still air",
    title="settling velocity of cake flakes",
)
normal_dust_concentration = Quantity(
    "normal_dust_concentration",
    "kg/Nm3",
    "Dust per volume of the dry raw gas at 1 atm and standard temperature (Nm³: 0 °C, scf: 60 "
    "°F, dscf: 68 °F).",
    display="g/Nm³",
    us_display="gr/dscf",
    possible=POSITIVE,
    measured_by="isokinetic sampling of the raw gas",
    qualifiers=("dry",),
    role="condition",
    title="inlet dust per normal volume",
)
dust_size = Quantity(
    "dust_size",
    "m",
    "Median diameter of the raw dust by mass (d50). It affects how much dust falls straight into "
    "the hopper, and the US EPA's velocity. It does not affect the cake resistance or the "
    "emission.",
    display="µm",
    possible=POSITIVE,
    measured_by="a particle size analysis",
    title="median dust size",
)
hopper_share = Quantity(
    "hopper_share",
    "1",
    "Share of the raw dust that drops into the hopper before it reaches a bag.",
    display="%",
    possible=Range(0, 1, open_high=True),
    measured_by="weighing the hopper's catch with the cleaning switched off",
    title="share of dust that falls into the hopper",
)
dust_test_velocity = Quantity(
    "dust_test_velocity",
    "m/s",
    "Filtration velocity at which the dust cake resistance was measured. A fitted material "
    "already includes it.",
    display="m/min",
    possible=POSITIVE,
    title="filtration velocity of the dust test",
    role="property",
)
dust_velocity_exponent = Quantity(
    "dust_velocity_exponent",
    "1",
    "The dust cake resistance rises with the filtration velocity to this power.",
    possible=Range(0, 2),
    measured_by=f"{TEST}, at two velocities",
    title="velocity exponent of the cake resistance",
)
combustible_dust = Quantity(
    "combustible_dust",
    "1",
    "Whether a cloud of the dust can explode.",
    kind="choice",
    choices=("false", "true"),
)
published_velocity = Quantity(
    "published_velocity",
    "m/s",
    "Gas-to-cloth ratio that the US EPA's cost manual lists for this dust on pulse-jet felt.",
    display="m/min",
    possible=POSITIVE,
    title="filtration velocity listed by the US EPA",
    role="property",
)
usual_velocity = Quantity(
    "usual_velocity",
    "m/s",
    "Filtration velocity for which filters on this duty are usually built, where that is well "
    "below the US EPA's figure.",
    display="m/min",
    possible=POSITIVE,
    title="usual filtration velocity",
    role="property",
)
epa_velocity = Quantity(
    "epa_velocity",
    "m/s",
    "Filtration velocity that the US EPA lists for this dust. For an unlisted dust, or a process "
    "dust in gas above 100 °C, it comes from the EPA's formula. It is for comparison only, and "
    "it is too high for long bags, asphalt plants and flue gas with lime.",
    display="m/min",
    title="filtration velocity by the US EPA's method",
)
epa_pressure_drop = Quantity(
    "epa_pressure_drop",
    "Pa",
    "Pressure drop by Dennis and Klemm's formula for this design, with the loss in the housing "
    "added. It is for comparison only.",
    display="mbar",
    title="pressure drop by the US EPA's method",
)
altitude = Quantity(
    "altitude",
    "m",
    "Height of the site above the sea.",
    possible=Range(-500, 6000),
    role="property",
)
gas_moisture = Quantity(
    "gas_moisture",
    "1",
    "Water vapour in the gas, by volume.",
    display="%",
    possible=Range(0, 1, open_high=True),
    basis="volume",
    measured_by="condensing a sample of the gas",
    role="condition",
)
sulphur_trioxide = Quantity(
    "sulphur_trioxide",
    "1",
    "SO₃ and sulphuric acid in the gas, by volume. 1 to 2 % of a flue gas's SO₂ is usual.",
    display="ppm",
    possible=Range(0, 0.01),
    basis="volume",
    measured_by="controlled condensation of a sample of the gas",
    role="condition",
    title="SO₃ content",
)
gas_chemistry = Quantity(
    "gas_chemistry",
    "1",
    "What can attack the bags: nothing (neutral), SOx or HCl (acid), lime or cement (alkaline), "
    "or acids that include HF (fluoride). Gas with 1 ppm of SO₃ or more always counts as acid.",
    kind="choice",
    choices=("neutral", "acid", "alkaline", "fluoride"),
)
oxygen_content = Quantity(
    "oxygen_content",
    "1",
    "Oxygen in the dry gas, by volume.",
    display="%",
    possible=Range(0, 0.21),
    basis="volume",
    measured_by="the stack's oxygen analyser",
    qualifiers=("dry",),
    role="condition",
)
reference_oxygen = Quantity(
    "reference_oxygen",
    "1",
    "Oxygen content to which the permit corrects the outlet dust.",
    display="%",
    possible=Range(0, 0.2),
    basis="volume",
    qualifiers=("dry",),
    title="reference oxygen content",
    role="property",
)
dew_point_clearance = Quantity(
    "dew_point_clearance",
    "K",
    "How far the gas must stay above its dew point, because the walls of the housing are colder "
    "than the gas.",
    possible=NON_NEGATIVE,
    basis="difference",
    title="required distance from the dew point",
    role="property",
)
dew_point = Quantity(
    "dew_point", "K", "The higher of the gas's water and acid dew points.", display="°C"
)
dew_point_margin = Quantity(
    "dew_point_margin",
    "K",
    "Gas temperature minus its dew point, minus the required distance from the dew point.",
    basis="difference",
    title="reserve above the dew point",
)
fabric = Quantity(
    "fabric",
    "1",
    "Fibre of the bags, plain or with a PTFE membrane. Aramid is sold as Nomex, polyimide as P84.",
    kind="choice",
    choices=NAMES,
    topic="hardware",
)
fabric_temperature_rating = Quantity(
    "fabric_temperature_rating",
    "K",
    "Highest continuous temperature that the supplier allows for these bags in your gas. It "
    "replaces the built-in rating of the fabric.",
    display="°C",
    possible=Range(273.15, 1300),
    step=1,
    role="property",
)
fabric_peak_rating = Quantity(
    "fabric_peak_rating",
    "K",
    "Highest temperature that the supplier allows for these bags during short peaks.",
    display="°C",
    possible=Range(273.15, 1300),
    step=1,
    title="fabric rating for temperature peaks",
    role="property",
)
peak_gas_temperature = Quantity(
    "peak_gas_temperature",
    "K",
    "Highest temperature that the gas reaches for a few minutes, as in an upset or a start-up.",
    display="°C",
    possible=Range(200, 1300),
    step=1,
    role="property",
)
peak_temperature_margin = Quantity(
    "peak_temperature_margin",
    "K",
    "The fabric's rating for short peaks, minus the peak gas temperature.",
    basis="difference",
    title="reserve for temperature peaks",
)
relative_bag_price = Quantity(
    "relative_bag_price",
    "1",
    "Price of the fabric as a multiple of that of plain polyester felt. It sets the default bag "
    "price.",
    possible=POSITIVE,
)
temperature_margin = Quantity(
    "temperature_margin",
    "K",
    "The fabric's continuous rating in gas with this moisture and oxygen, minus the gas "
    "temperature.",
    basis="difference",
    title="temperature reserve of the fabric",
)
chemical_margin = Quantity(
    "chemical_margin",
    "1",
    "The fabric's grade against the acids or alkalis in the gas. Fair is −0.5, good is 0.5 and "
    "excellent is 2.5. Below zero, the fabric is unsuitable.",
    title="chemical resistance of the fabric",
)
hardware = Quantity(
    "hardware",
    "1",
    "With catalogue, bags, blow pipes and valves must stay within what vendors offer. With "
    "custom, any size is allowed.",
    kind="choice",
    choices=("catalogue", "custom"),
    title="hardware range",
)
catalogue_margin = Quantity(
    "catalogue_margin",
    "1",
    "How far the most extreme size or setting is inside the range that vendors offer.",
    display="%",
    title="reserve within vendors' ranges",
)
bag_oddness = Quantity(
    "bag_oddness",
    "1",
    "It is 0 for bags of 114 to 165 mm and up to 8 m, and grows by 1 for each 25 mm or 4 m "
    "beyond that. It raises the price of bags and cages.",
    possible=NON_NEGATIVE,
    title="distance from stock bag sizes",
)
blow_pipe_length = Quantity(
    "blow_pipe_length", "m", "Length of one row of bags.", possible=POSITIVE, title="row length"
)
compartment_count = Quantity(
    "compartment_count",
    "1",
    "Compartments as built, at most one for each row.",
    kind="integer",
    possible=POSITIVE,
    title="number of compartments as built",
)
offline_compartments = Quantity(
    "offline_compartments",
    "1",
    "Number of compartments that are shut off at the same time for off-line cleaning. With "
    "on-line cleaning, the net filter area leaves out this many.",
    possible=Range(1),
    step=1,
    kind="integer",
    title="compartments cleaned together",
)
net_filter_area = Quantity(
    "net_filter_area",
    "m2",
    "Cloth area that still filters while compartments are shut off for cleaning or repair.",
    display="m²",
)
net_velocity = Quantity(
    "net_velocity",
    "m/s",
    "Filtration velocity on the net filter area.",
    display="m/min",
    title="net filtration velocity",
)
cloth_age = Quantity(
    "cloth_age",
    "s",
    "Operating time since the bags were new and had taken up their first dust. The results are "
    "for this age.",
    display="h",
    possible=NON_NEGATIVE,
    title="age of the bags",
    role="property",
)
drag_test_age = Quantity(
    "drag_test_age",
    "s",
    "Age of the bags when their residual drag or air permeability was measured.",
    display="h",
    possible=NON_NEGATIVE,
    title="age of the bags when tested",
    role="property",
)
blinding_time = Quantity(
    "blinding_time",
    "s",
    "Operating time in which blinding doubles the usual drag of the fabric, at 1 m/min and with "
    "the reference pulse.",
    display="h",
    possible=POSITIVE,
    measured_by="the plant's log of pressure drop over a set of bags",
    title="time until the cloth's drag doubles",
)
planned_bag_life = Quantity(
    "planned_bag_life",
    "s",
    "Operating time after which the bags are changed, even if they would last longer.",
    display="h",
    possible=POSITIVE,
)
reference_pulse = Quantity(
    "reference_pulse",
    "Pa",
    "Mean pulse pressure in a bag of usual felt for which the residual drag, the blinding and "
    "the emission are stated.",
    possible=POSITIVE,
    title="reference pulse pressure",
    role="property",
)
pulse_strength = Quantity(
    "pulse_strength",
    "1",
    "Mean pressure that this pulse would give in bags of usual felt, divided by the reference "
    "pulse pressure.",
    title="relative pulse strength",
)
loose_drag_share = Quantity(
    "loose_drag_share",
    "1",
    "Share of the residual drag that comes from dust inside the cloth, which a stronger pulse "
    "can drive out.",
    display="%",
    possible=FRACTION,
    measured_by="logging the pressure drop just after cleaning, at two tank pressures",
    title="share of drag from loose dust",
)
clinging_odds = Quantity(
    "clinging_odds",
    "1",
    "Detached cake that stays on the cloth, divided by the cake that falls, with the reference "
    "pulse. A stronger pulse lowers the ratio.",
    possible=NON_NEGATIVE,
    measured_by="logging the pressure drop at two tank pressures",
    title="ratio of clinging to falling cake",
)
cloth_drag = Quantity(
    "cloth_drag",
    "Pa*s/m",
    "Residual drag of the cloth at its age and with this pulse.",
    title="drag of the cleaned cloth",
)
pulse_transmission = Quantity(
    "pulse_transmission",
    "1",
    "Share of the pulse that reaches the cake. The rest is lost in the blinded pores.",
    display="%",
    title="share of the pulse that reaches the cake",
)
emission_per_pulse = Quantity(
    "emission_per_pulse",
    "kg/m2",
    "Dust that passes the cloth after one reference pulse, at the emission test velocity.",
    display="mg/m²",
    possible=NON_NEGATIVE,
    measured_by="a VDI 3926 or ASTM D6830 test of the fabric",
    title="dust emission per pulse",
)
emission_test_dust = Quantity(
    "emission_test_dust",
    "kg/m3",
    "Clean-gas concentration in a VDI 3926 or ASTM D6830 test of the aged fabric.",
    display="mg/m³",
    possible=NON_NEGATIVE,
    measured_by="a VDI 3926 or ASTM D6830 test of the fabric",
    title="outlet dust in the fabric test",
)
emission_test_cycle = Quantity(
    "emission_test_cycle",
    "s",
    "Mean time between the pulses of the fabric's emission test.",
    possible=POSITIVE,
    title="cleaning interval of the fabric test",
    role="property",
)
emission_test_velocity = Quantity(
    "emission_test_velocity",
    "m/s",
    "Filtration velocity of the fabric's emission test.",
    display="m/min",
    possible=POSITIVE,
    title="filtration velocity of the fabric test",
    role="property",
)
emission_factor = Quantity(
    "emission_factor",
    "1",
    "Emission after a pulse in the plant, divided by that in the fabric test.",
    possible=POSITIVE,
    measured_by="a stack test",
    title="ratio of plant to test emission",
)
leak_share = Quantity(
    "leak_share",
    "1",
    "Share of the dust that passes the seams, seals and pinholes of new bags, at an inlet "
    "concentration of 10 g/m³.",
    display="ppm",
    possible=FRACTION,
    measured_by="a stack test with the cleaning switched off",
    title="dust leakage through seams and seals",
)
outlet_dust = Quantity(
    "outlet_dust",
    "kg/Nm3",
    "Dust in the dry clean gas at 1 atm and standard temperature (Nm³: 0 °C, scf: 60 °F, dscf: "
    "68 °F), averaged over time. It is corrected to the reference oxygen content, if you give "
    "one.",
    display="mg/Nm³",
    us_display="gr/dscf",
    possible=NON_NEGATIVE,
    least_difference=2e-7,
    also_called=("emission", "stack dust", "clean gas dust", "dust probe", "dust monitor"),
    qualifiers=("dry",),
)
dust_emission = Quantity(
    "dust_emission", "kg/s", "Dust that leaves the stack.", display="kg/h", possible=NON_NEGATIVE
)
end_of_life_age = Quantity(
    "end_of_life_age",
    "s",
    "Age for which the results on old bags are calculated. It is the bag life, or a little more "
    "than the present age if the bags are already older.",
    display="h",
    possible=POSITIVE,
    title="age of the old bags",
)
end_of_life_margin = Quantity(
    "end_of_life_margin",
    "1",
    "The stability of the pressure drop or the spare time in the cleaning cycle, whichever is "
    "lower, at the end of the bag life.",
    display="%",
    title="stability or spare cycle time on old bags",
)


def _at_end(quantity: Quantity) -> Quantity:
    return replace(
        quantity,
        name=f"end_of_life_{quantity.name}",
        meaning=f"The {quantity.label} at the end of the bag life.",
        title=f"{quantity.label} on old bags",
        also_called=(),
    )


end_of_life_pressure_drop = _at_end(pressure_drop)
end_of_life_peak_pressure_drop = _at_end(peak_pressure_drop)
end_of_life_pulse_air_flow = _at_end(pulse_air_flow)
end_of_life_outlet_dust = _at_end(outlet_dust)
end_of_life_fan_power = _at_end(fan_power)
end_of_life_pulse_air_power = _at_end(pulse_air_power)
highest_can_velocity = Quantity(
    "highest_can_velocity",
    "m/s",
    "Highest can velocity at which the dust from the bags still falls into the hopper.",
    possible=POSITIVE,
    role="property",
)
settling_margin = Quantity(
    "settling_margin",
    "1",
    "Share of the highest can velocity that is not used.",
    display="%",
    title="reserve in can velocity",
)
end_of_life_cleaning_margin = Quantity(
    "end_of_life_cleaning_margin",
    "Pa",
    "Cleaning margin at the end of the bag life.",
    title="cleaning margin on old bags",
)
new_fan_power, new_pulse_air_power = (
    replace(
        power,
        name=f"new_{power.name}",
        meaning=f"The {power.label} while the bags are new.",
        title=f"{power.label} on new bags",
        possible=NON_NEGATIVE,
    )
    for power in (fan_power, pulse_air_power)
)
design_gas_flow = Quantity(
    "design_gas_flow",
    "m3/s",
    "Actual gas flow for which the pressure loss in the housing is stated. Without it, that is "
    "the stated gas flow.",
    display="m³/h",
    possible=POSITIVE,
    us_display="cfm",
    role="property",
)
housing_offset_share = Quantity(
    "housing_offset_share",
    "1",
    "Share of the pressure loss in the housing that is the same at any flow, such as the offset "
    "of a gauge. The rest rises with the square of the flow.",
    display="%",
    possible=FRACTION,
    measured_by="the pressure drop at two gas flows",
    title="constant share of the housing loss",
)
