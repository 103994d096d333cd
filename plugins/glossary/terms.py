"""The names that several plugins share. Each plugin keeps its own in its `terms`."""

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, OPEN_FRACTION, POSITIVE, Quantity, Range

EFFICIENCY = Range(0, 1, open_low=True)

filtration_pressure = Quantity(
    "filtration_pressure",
    "Pa",
    "The feed pressure, or the vacuum, while the cake forms. If the pressure rises during the "
    "feed, this is its maximum.",
    display="bar",
    possible=POSITIVE,
    step=1000,
    basis="gauge",
    also_called=("feed pressure", "pumping pressure", "slurry pressure", "vacuum"),
)
filtration_time = Quantity(
    "filtration_time",
    "s",
    "Time for which slurry is fed under pressure. Where an end flow stops the feed, this is the "
    "longest time that the feed may take.",
    display="s",
    possible=POSITIVE,
    step=1,
    also_called=("feed time", "feeding time", "pumping time"),
)
target_filtrate = Quantity(
    "target_filtrate",
    "m3",
    "Filtrate at which feeding stops.",
    display="m³",
    possible=POSITIVE,
    title="filtrate at which feeding stops",
)
target_thickness = Quantity(
    "target_thickness",
    "m",
    "Thickness of cake at which feeding stops.",
    display="mm",
    possible=POSITIVE,
    step=0.001,
    title="target cake thickness",
)
formation_time = Quantity(
    "formation_time",
    "s",
    "Time for which the cake grows.",
    display="s",
    possible=NON_NEGATIVE,
    title="cake formation time",
)
filtrate_volume = Quantity(
    "filtrate_volume",
    "m3",
    "Filtrate that one cycle gives while slurry is fed.",
    display="m³",
    possible=NON_NEGATIVE,
    also_called=("filtrate",),
    title="filtrate volume",
)
slurry_volume = Quantity(
    "slurry_volume",
    "m3",
    "Slurry that one cycle turns into cake and filtrate.",
    display="m³",
    possible=NON_NEGATIVE,
    title="slurry per cycle",
)
cake_pressure = Quantity(
    "cake_pressure",
    "Pa",
    "Pressure across the cake alone, without the cloth, at the moment when the feed stops.",
    display="bar",
    possible=POSITIVE,
    title="pressure across the cake",
)
cake_thickness = Quantity(
    "cake_thickness",
    "m",
    "Thickness of the cake on one cloth, as it has formed.",
    display="mm",
    possible=POSITIVE,
    step=0.001,
)
cake_porosity = Quantity(
    "cake_porosity",
    "1",
    "Mean porosity of the cake in its present state.",
    possible=OPEN_FRACTION,
    basis="volume",
    title="average porosity of the cake",
)
cake_resistance = Quantity(
    "cake_resistance",
    "1/m2",
    "Mean resistance per height of the cake in its present state.",
    display="1/m²",
    possible=POSITIVE,
    title="average resistance of the cake",
)
cloth_resistance = Quantity(
    "cloth_resistance",
    "1/m",
    "Resistance of the cloth in service, with any blinding.",
    display="1/m",
    possible=NON_NEGATIVE,
)
feed_solids = Quantity(
    "feed_solids",
    "1",
    "Share of the slurry's volume that is solids. It is calculated from the concentration that "
    "was given.",
    display="vol%",
    possible=FRACTION,
    basis="volume",
    title="solids in the feed",
)
cake_weight = Quantity(
    "cake_weight",
    "kg",
    "Wet mass of all that one cycle discharges.",
    possible=NON_NEGATIVE,
    also_called=("cake mass", "wet cake", "wet cake weight", "wet cake mass", "cake"),
    title="wet cake per cycle",
)
solids_per_cycle = Quantity(
    "solids_per_cycle",
    "kg",
    "Dry solids in the cake of one cycle.",
    display="kg",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
    title="dry solids per cycle",
    also_called=("dry cake", "dry cake weight", "dry cake mass", "dry weight"),
)
energy_per_cycle = Quantity(
    "energy_per_cycle",
    "J",
    "Electricity that pumps, compressors and drives draw in one cycle.",
    display="kWh",
    possible=NON_NEGATIVE,
)
applied_pressure = Quantity(
    "applied_pressure",
    "Pa",
    "Pressure that drives the liquid at one time and place.",
    display="bar",
    possible=NON_NEGATIVE,
    title="pressure",
)
collected_filtrate = Quantity(
    "collected_filtrate",
    "m3",
    "Liquid that has left the slurry since the cycle began.",
    display="m³",
    possible=NON_NEGATIVE,
    title="filtrate",
)
cake_position = Quantity(
    "cake_position",
    "m",
    "Distances from the cloth at which the profiles through the cake are given.",
    display="mm",
    possible=NON_NEGATIVE,
    kind="profile",
    title="distance from the cloth",
)
local_porosity = Quantity(
    "local_porosity",
    "1",
    "Porosity at each distance from the cloth.",
    possible=FRACTION,
    kind="profile",
    basis="volume",
)
layer_porosity = Quantity(
    "layer_porosity",
    "1",
    "Porosity of 15 layers from the cloth upwards. The top of layer k has (k/15)^1.4 of the solids "
    "below it.",
    possible=OPEN_FRACTION,
    kind="profile",
    basis="volume",
)
skin_pressure = Quantity(
    "skin_pressure",
    "Pa",
    "The highest pressure that the particles next to the cloth have carried.",
    display="bar",
    possible=POSITIVE,
    title="stress in the cake at the cloth",
)
skin_porosity = Quantity(
    "skin_porosity",
    "1",
    "Porosity next to the cloth.",
    possible=OPEN_FRACTION,
    basis="volume",
    title="porosity at the cloth",
)
skin_resistance = Quantity(
    "skin_resistance",
    "1/m2",
    "Resistance per height next to the cloth.",
    display="1/m²",
    possible=POSITIVE,
    title="cake resistance at the cloth",
)
time = Quantity("time", "s", "Time since the start.", display="s")
filter_area = Quantity(
    "filter_area",
    "m2",
    "Cloth area that filters.",
    display="m²",
    possible=POSITIVE,
    topic="hardware",
    also_called=("filtration area", "test area"),
)
cycle_time = Quantity(
    "cycle_time", "s", "Time of one whole cycle or revolution.", possible=POSITIVE, step=1
)
particle_size = Quantity(
    "particle_size",
    "m",
    "Sauter mean diameter of the particles.",
    display="µm",
    possible=POSITIVE,
    measured_by="a particle size analysis",
)
porosity = Quantity(
    "porosity",
    "1",
    "Share of the cake's volume that is pores, averaged over the cake as it forms at the "
    "reference pressure.",
    possible=OPEN_FRACTION,
    basis="volume",
    measured_by="weighing a cake of known volume before and after drying",
    topic="cake",
    title="cake porosity",
)
compressor_efficiency = Quantity(
    "compressor_efficiency",
    "1",
    "Isentropic work of the air compressor, divided by the electricity that it draws.",
    display="%",
    possible=EFFICIENCY,
    measured_by="metering the compressor's power and delivery",
)
electric_power = Quantity(
    "electric_power",
    "W",
    "Electricity drawn by all pumps, fans, drives and compressors, averaged over the cycle.",
    display="kW",
    possible=NON_NEGATIVE,
)
solids_rate = Quantity(
    "solids_rate",
    "kg/s",
    "Dry solids discharged as cake, averaged over the cycle.",
    display="kg/h",
    possible=NON_NEGATIVE,
    also_called=("production", "dry production"),
    qualifiers=("dry",),
    title="dry solids rate",
)
cake_entry_pressure = Quantity(
    "cake_entry_pressure",
    "Pa",
    "Pressure that gas needs to enter the cake, after any squeeze.",
    display="bar",
    possible=POSITIVE,
    title="air entry pressure of the formed cake",
)
equilibrium_saturation = Quantity(
    "equilibrium_saturation",
    "1",
    "Saturation after endless blowing or spinning.",
    display="%",
    possible=FRACTION,
)
blow_pressure = Quantity(
    "blow_pressure",
    "Pa",
    "Pressure of the gas across cake and cloth.",
    display="bar",
    possible=NON_NEGATIVE,
    step=10_000,
    basis="gauge",
    also_called=("drying pressure", "air drying pressure", "blowing pressure", "air blow pressure"),
)
blow_time = Quantity(
    "blow_time",
    "s",
    "Time for which gas is blown or drawn through the cake.",
    display="s",
    possible=NON_NEGATIVE,
    step=1,
    also_called=("drying time", "air drying time", "blowing time", "air blow time"),
)
vacuum = Quantity(
    "vacuum",
    "Pa",
    "How far the pressure behind the cloth lies below the atmosphere.",
    display="bar",
    possible=Range(0, 101_325, open_high=True),
)
cakes_in_series = Quantity(
    "cakes_in_series",
    "1",
    "Number of cakes that gas or wash liquor crosses. In the chamber of a press it crosses two, "
    "each with its cloth.",
    possible=Range(1, 2),
    kind="integer",
    title="number of cakes in series",
)
shrinkage = Quantity(
    "shrinkage",
    "1",
    "Share of its volume that the cake would still lose under the blow pressure. A cake that "
    "shrinks may crack.",
    display="%",
    possible=FRACTION,
    title="cake shrinkage on blowing",
)
breakthrough_time = Quantity(
    "breakthrough_time",
    "s",
    "Time until gas first passes the cake.",
    display="s",
    possible=NON_NEGATIVE,
)
blown_gas = Quantity(
    "blown_gas",
    "Nm3/s",
    "Flow of gas through the cake at one time.",
    display="Nm3/h",
    possible=NON_NEGATIVE,
    title="gas flow",
)
peak_gas_flow = Quantity(
    "peak_gas_flow",
    "Nm3/s",
    "Largest flow of gas through the cake, which is at the end of blowing. It leaves out the "
    "leaks, so the air supply must deliver more.",
    display="Nm3/h",
    possible=NON_NEGATIVE,
    title="peak gas flow through the cake",
    part_of="peak_air_flow",
)
gas_per_cycle = Quantity(
    "gas_per_cycle",
    "Nm3",
    "Gas that enters the cake in one cycle.",
    display="Nm3",
    possible=NON_NEGATIVE,
)
blow_filtrate = Quantity(
    "blow_filtrate",
    "m3",
    "Liquid that gas or spinning drives from the pores in one cycle.",
    display="m³",
    possible=NON_NEGATIVE,
    title="liquid removed by blowing",
)
saturation = Quantity(
    "saturation",
    "1",
    "Share of the pores that liquid fills.",
    display="%",
    possible=FRACTION,
    title="cake saturation",
)
residual_moisture = Quantity(
    "residual_moisture",
    "1",
    "Mass of liquid in the discharged cake, as a share of its wet mass. Dissolved matter counts as "
    "liquid.",
    display="%",
    possible=FRACTION,
    basis="mass",
    least_difference=0.002,
    also_called=("moisture", "cake moisture", "moisture content"),
    title="cake moisture",
)
dry_substance = Quantity(
    "dry_substance",
    "1",
    "Mass of dry solids in the discharged cake, as a share of its wet mass.",
    display="%",
    possible=FRACTION,
    basis="mass",
    least_difference=0.002,
    also_called=("DS", "dry solids content", "cake solids", "dryness"),
    qualifiers=("dry",),
    title="cake dry solids content",
)
liquid_loading = Quantity(
    "liquid_loading",
    "1",
    "Volume of liquid per volume of solids in the cake at discharge.",
    possible=NON_NEGATIVE,
    basis="volume",
    title="liquid per solids volume",
)
pulse_pressure = Quantity(
    "pulse_pressure",
    "Pa",
    "Peak pressure of the pulse at one spot in a bag, above the clean-gas side.",
    possible=NON_NEGATIVE,
)
auxiliary_power = Quantity(
    "auxiliary_power",
    "W",
    "Steady draw of drives, agitators and hydraulics.",
    display="kW",
    possible=NON_NEGATIVE,
    measured_by="metering the machine as it idles",
)
thinnest_cake = Quantity(
    "thinnest_cake",
    "m",
    "Thinnest cake on one cloth that still discharges.",
    display="mm",
    possible=NON_NEGATIVE,
    measured_by="a discharge trial with the cloth",
    title="thinnest cake that discharges",
)
discharge_margin = Quantity(
    "discharge_margin",
    "m",
    "How much thicker the cake is than the thinnest cake that discharges.",
    display="mm",
    title="cake thickness above the discharge minimum",
)
total_filtrate = Quantity(
    "total_filtrate",
    "m3",
    "Liquid that filtering, squeezing and blowing remove in one cycle. Wash liquor is not counted.",
    display="m³",
    possible=NON_NEGATIVE,
    title="total filtrate per cycle",
)
solids_duty = Quantity(
    "solids_duty",
    "kg/s",
    "Dry solids that the plant must filter per hour of running.",
    display="t/h",
    possible=POSITIVE,
    qualifiers=("dry",),
    title="required solids rate",
)
slurry_duty = Quantity(
    "slurry_duty",
    "m3/s",
    "Slurry that the plant must filter per hour of running.",
    display="m³/h",
    possible=POSITIVE,
    title="required slurry flow",
)
daily_solids = Quantity(
    "daily_solids",
    "kg/s",
    "Dry solids that the plant must filter per day, within its working hours.",
    display="t/d",
    possible=POSITIVE,
    qualifiers=("dry",),
    title="dry solids per day",
)
daily_slurry = Quantity(
    "daily_slurry",
    "m3/s",
    "Slurry that the plant must filter per day, within its working hours.",
    display="m³/d",
    possible=POSITIVE,
    title="slurry per day",
)
working_hours = Quantity(
    "working_hours",
    "s",
    "Time per day in which the machine runs. If that is less than 24 h, only whole cycles count.",
    display="h",
    possible=Range(0, 86400, open_low=True),
    qualifiers=("per day",),
    title="working hours per day",
)
daily_cycles = Quantity(
    "daily_cycles",
    "1",
    "Cycles that fit into the working hours.",
    possible=NON_NEGATIVE,
    title="cycles per day",
)
spare_time = Quantity(
    "spare_time",
    "s",
    "Working time that is left after the last whole cycle of a day.",
    remainder=True,
    display="min",
    possible=NON_NEGATIVE,
    title="time left after the last cycle",
)
hours_needed = Quantity(
    "hours_needed",
    "s",
    "Time per day that the machine must run to filter the daily duty.",
    display="h",
    possible=NON_NEGATIVE,
    title="running time per day",
)
required_area = Quantity(
    "required_area",
    "m2",
    "Filter area that the duty needs, with the availability and the design margin.",
    display="m²",
    possible=NON_NEGATIVE,
    title="required filter area",
    topic="hardware",
)
rotational_speed = Quantity(
    "rotational_speed",
    "rad/s",
    "Speed of the drum, discs or basket.",
    display="rpm",
    possible=POSITIVE,
    also_called=("speed", "drum speed", "disc speed", "basket speed"),
)
deepest_vacuum = Quantity(
    "deepest_vacuum",
    "Pa",
    "Largest pressure difference that the vacuum pump holds.",
    display="bar",
    possible=Range(0, 101_325, open_low=True, open_high=True),
    measured_by="the pump maker's curve",
    title="deepest vacuum of the pump",
    role="property",
)
vacuum_pump_efficiency = Quantity(
    "vacuum_pump_efficiency",
    "1",
    "Isentropic work of the vacuum pump, divided by the electricity that it draws.",
    display="%",
    possible=Range(0, 1, open_low=True),
    measured_by="metering the pump's power and suction flow",
)
suction_flow = Quantity(
    "suction_flow",
    "m3/s",
    "Flow of all air, with the leaks, as a volume at the intake of the vacuum pump or compressor.",
    display="m³/h",
    possible=NON_NEGATIVE,
    us_display="cfm",
)
vacuum_margin = Quantity(
    "vacuum_margin",
    "Pa",
    "How much deeper the vacuum could be before the pump reaches its limit or the filtrate boils.",
    display="bar",
    title="vacuum reserve",
)
air_leakage = Quantity(
    "air_leakage",
    "Nm3/(m2*s)",
    "Air that passes valve, seals and bare cloth, per filter area, under a deep vacuum.",
    display="Nm3/(m²*h)",
    possible=NON_NEGATIVE,
    measured_by="measuring the vacuum pump's flow with a cake that stays saturated",
)
viscosity = Quantity(
    "viscosity",
    "Pa*s",
    "Dynamic viscosity of the filtrate.",
    display="mPa*s",
    possible=POSITIVE,
    measured_by="a viscometer at the process temperature",
    role="condition",
    title="filtrate viscosity",
)
liquid_density = Quantity(
    "liquid_density",
    "kg/m3",
    "Density of the filtrate.",
    display="kg/m³",
    possible=POSITIVE,
    measured_by="weighing a known volume of filtrate",
    role="property",
)
water_temperature = Quantity(
    "water_temperature",
    "K",
    "Temperature of a slurry whose liquid is water. It sets the viscosity, the density and the "
    "surface tension.",
    display="°C",
    possible=Range(273.15, 373.15),
    step=1,
    measured_by="a thermometer in the feed",
    role="condition",
    title="slurry temperature",
    also_called=("temperature", "slurry temperature", "feed temperature"),
)
solid_density = Quantity(
    "solid_density",
    "kg/m3",
    "True density of the particles.",
    display="kg/m³",
    possible=POSITIVE,
    measured_by="a pycnometer",
    role="property",
    also_called=("solids density", "particle density", "density of solids"),
)
squeeze_pressure = Quantity(
    "squeeze_pressure",
    "Pa",
    "Pressure behind the membrane.",
    display="bar",
    possible=NON_NEGATIVE,
    step=10_000,
    basis="gauge",
    also_called=(
        "pressing pressure",
        "squeezing pressure",
        "membrane pressure",
        "diaphragm pressure",
    ),
)
squeeze_time = Quantity(
    "squeeze_time",
    "s",
    "Time for which the membrane presses.",
    display="s",
    possible=NON_NEGATIVE,
    step=1,
    also_called=("pressing time", "squeezing time", "membrane time"),
)
slurry_layer = Quantity(
    "slurry_layer",
    "m",
    "Depth of the unfiltered slurry that stands on the cake.",
    display="mm",
    possible=NON_NEGATIVE,
)
final_thickness = Quantity(
    "final_thickness",
    "m",
    "Thickness of the cake on one cloth at discharge.",
    display="mm",
    possible=NON_NEGATIVE,
    title="final cake thickness per cloth",
)
final_porosity = Quantity(
    "final_porosity",
    "1",
    "Porosity of the cake at discharge.",
    possible=OPEN_FRACTION,
    basis="volume",
    title="final cake porosity",
)
pressed_slurry = Quantity(
    "pressed_slurry",
    "m",
    "Depth of the slurry layer that the squeeze turns into cake and filtrate.",
    display="mm",
    possible=NON_NEGATIVE,
    title="slurry filtered by the squeeze",
)
wash_ratio = Quantity(
    "wash_ratio",
    "1",
    "Volume of wash liquor, divided by the volume of the cake's pores.",
    possible=NON_NEGATIVE,
    step=0.1,
)
wash_per_filtrate = Quantity(
    "wash_per_filtrate",
    "1",
    "Wash liquor per volume of filtrate.",
    display="%",
    possible=NON_NEGATIVE,
    title="wash liquor per filtrate",
)
wash_time = Quantity(
    "wash_time",
    "s",
    "Time for which the cake is washed, where a timer ends the wash.",
    display="s",
    possible=NON_NEGATIVE,
    step=1,
    title="set wash time",
)
solute_concentration = Quantity(
    "solute_concentration",
    "kg/m3",
    "Dissolved matter per volume of the slurry's liquid.",
    display="g/L",
    possible=NON_NEGATIVE,
    measured_by="an analysis of the filtrate",
    role="condition",
    density="liquid_density",
)
wash_density = Quantity(
    "wash_density",
    "kg/m3",
    "Density of the wash liquor, or of the first of several. Without it, that of water is used, or "
    "that of the mother liquor if it is lighter.",
    display="kg/m³",
    possible=POSITIVE,
    measured_by="weighing a known volume of wash liquor",
    role="property",
    title="density of the wash liquor",
)
wash_flux = Quantity(
    "wash_flux",
    "m/s",
    "Flow of wash liquor per area through one cake and its cloth.",
    display="m³/(m²*h)",
    possible=POSITIVE,
    title="wash flow per area",
)
washing_time = Quantity(
    "washing_time", "s", "Time that washing takes.", display="s", possible=NON_NEGATIVE
)
wash_liquor = Quantity(
    "wash_liquor",
    "m3",
    "Wash liquor used in one cycle.",
    display="m³",
    possible=NON_NEGATIVE,
    title="wash liquor per cycle",
)
wash_per_solids = Quantity(
    "wash_per_solids",
    "m3/kg",
    "Wash liquor per dry solids.",
    display="m³/t",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
    title="wash liquor per dry solids",
)
solute_left = Quantity(
    "solute_left",
    "1",
    "Dissolved matter that is discharged with the cake, as a share of what the cake held when it "
    "had formed.",
    display="%",
    possible=NON_NEGATIVE,
    title="solute left in the cake",
)
stagnant_solute = Quantity(
    "stagnant_solute",
    "1",
    "The part of the solute left that is in stagnant liquid. Squeezing and blowing do not remove "
    "it.",
    display="%",
    possible=FRACTION,
    title="solute left in stagnant liquid",
)
cake_impurity = Quantity(
    "cake_impurity",
    "1",
    "Mass of dissolved matter per mass of dry solids, in all that is discharged.",
    display="ppm",
    possible=NON_NEGATIVE,
    basis="mass",
    qualifiers=("dry",),
)
mean_moisture = Quantity(
    "mean_moisture",
    "1",
    "Average moisture of all cake that is discharged from one cloth wash to the next.",
    display="%",
    possible=FRACTION,
    basis="mass",
    least_difference=0.002,
    title="average cake moisture",
)
solids_per_cloth_wash = Quantity(
    "solids_per_cloth_wash",
    "kg",
    "Dry solids that one filter discharges from one cloth wash to the next.",
    display="t",
    possible=NON_NEGATIVE,
)
availability = Quantity(
    "availability",
    "1",
    "Share of the working time in which the machines are not stopped for repairs or maintenance. "
    "The required area is divided by it.",
    display="%",
    possible=EFFICIENCY,
    role="property",
)
design_margin = Quantity(
    "design_margin",
    "1",
    "Share that is added to the required area, for scale-up and for changes in the feed. After a "
    "small test, 15 to 25 % is usual.",
    display="%",
    possible=NON_NEGATIVE,
    role="property",
)
standby_machines = Quantity(
    "standby_machines",
    "1",
    "Spare machines that are installed beside those that the duty needs.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of standby machines",
    role="property",
)
machines_needed = Quantity(
    "machines_needed",
    "1",
    "Number of equal machines to buy for the duty, with the standby machines.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of machines with standby",
    topic="hardware",
)
installed_area = Quantity(
    "installed_area",
    "m2",
    "Filter area of all machines to buy for the duty, with those on standby.",
    display="m²",
    possible=NON_NEGATIVE,
    title="installed filter area",
    topic="hardware",
)
