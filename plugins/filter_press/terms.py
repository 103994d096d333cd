"""The names of a press, its cycle and its size."""

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, POSITIVE, Quantity, Range

#: m. Assumed, like the usual chamber depths: the square plates that most makers offer.
USUAL_PLATES = (0.47, 0.63, 0.8, 1.0, 1.2, 1.5, 2.0, 2.5)

press_type = Quantity(
    "press_type",
    "1",
    "The kind of press. Only a membrane press can squeeze. A plate-and-frame press washes through "
    "both cakes of a chamber, unless another wash path is given.",
    kind="choice",
    choices=("membrane", "chamber", "plate_and_frame"),
    topic="hardware",
)
chamber_depth = Quantity(
    "chamber_depth",
    "m",
    "Depth of one chamber or frame, which is the thickness of a full cake. Half of that cake "
    "grows on each of the two cloths.",
    display="mm",
    possible=POSITIVE,
    step=0.001,
    topic="hardware",
    usual=(0.02, 0.025, 0.03, 0.032, 0.035, 0.04, 0.045, 0.05),
    also_called=("chamber thickness", "chamber height", "chamber size"),
)
chamber_area = Quantity(
    "chamber_area",
    "m2",
    "Cloth area of one chamber, both sides together.",
    display="m²",
    possible=POSITIVE,
    topic="hardware",
    title="filter area per chamber",
)
chamber_volume = Quantity(
    "chamber_volume",
    "m3",
    "Volume of all chambers of one press. Together with the chamber depth, it gives the filter "
    "area.",
    display="m³",
    possible=POSITIVE,
    topic="hardware",
    title="total chamber volume",
)
plate_size = Quantity(
    "plate_size",
    "m",
    "Length of the edge of a square plate.",
    display="mm",
    possible=Range(0.15, 4),
    topic="hardware",
    usual=USUAL_PLATES,
    remainder=True,
)
plate_rating = Quantity(
    "plate_rating",
    "Pa",
    "The highest feed, squeeze or blow pressure that the plates and the frame may take.",
    display="bar",
    possible=POSITIVE,
    basis="gauge",
    measured_by="the plate maker's data sheet",
    role="property",
    title="pressure rating of the plates",
)
rating_margin = Quantity(
    "rating_margin",
    "Pa",
    "How far the highest pressure of the cycle lies below the rating of the plates.",
    display="bar",
    title="reserve to the pressure rating",
)
most_plates = Quantity(
    "most_plates",
    "1",
    "The largest number of plates that one press may have.",
    possible=Range(2),
    kind="integer",
    measured_by="the press maker's data sheet",
    role="property",
    title="largest number of plates",
)
fill_flow = Quantity(
    "fill_flow",
    "m3/s",
    "Flow of slurry that the feed pump gives into the empty chambers.",
    display="m³/h",
    possible=POSITIVE,
    measured_by="reading the feed's flowmeter before the pressure rises",
    title="filling flow",
)
fill_time = Quantity(
    "fill_time",
    "s",
    "Time to fill the empty chambers or the vessel with slurry, before the filtration begins.",
    display="s",
    possible=NON_NEGATIVE,
    step=1,
    measured_by="timing the machine",
    title="filling time",
)
membrane_stroke = Quantity(
    "membrane_stroke",
    "1",
    "How far the membrane may travel, as a share of the chamber depth.",
    display="%",
    possible=FRACTION,
    measured_by="the plate maker's data sheet",
    title="largest membrane travel",
    role="property",
)
batch_filtrate = Quantity(
    "batch_filtrate",
    "m3",
    "Filtrate of a batch that takes several cycles. The number of cycles that finishes it soonest "
    "is then calculated.",
    display="m³",
    possible=POSITIVE,
    title="filtrate of the whole batch",
)
chamber_fill = Quantity(
    "chamber_fill",
    "1",
    "Share of the chamber that is filled with cake when the feed stops.",
    display="%",
    possible=NON_NEGATIVE,
    title="chamber fill after feeding",
)
slurry_left = Quantity(
    "slurry_left",
    "m3",
    "Slurry that is still unfiltered in the middle of the chambers when the press opens.",
    display="m³",
    possible=NON_NEGATIVE,
    title="slurry left in the chambers",
)
undrained_moisture = Quantity(
    "undrained_moisture",
    "1",
    "Moisture of all that drops from the press, with any unfiltered slurry. It is the same as the "
    "cake moisture.",
    display="%",
    possible=FRACTION,
    basis="mass",
    title="moisture with the slurry left",
)
drained_moisture = Quantity(
    "drained_moisture",
    "1",
    "Moisture of the cake alone, where unfiltered slurry can be drained before the press opens.",
    display="%",
    possible=FRACTION,
    basis="mass",
    title="moisture without the slurry left",
)
membrane_margin = Quantity(
    "membrane_margin",
    "Pa",
    "How far the pressure behind the membrane lies above the blow pressure.",
    display="bar",
    title="squeeze pressure above the blow pressure",
)
stroke_margin = Quantity(
    "stroke_margin",
    "m",
    "How much further the membrane may travel at the end of the squeeze.",
    display="mm",
    title="reserve in membrane travel",
)
seal_margin = Quantity(
    "seal_margin",
    "1",
    "How far the chamber fill lies above 95 %. In an emptier chamber, air or wash liquor bypasses "
    "the cake.",
    display="%",
    title="reserve in fill for blowing or washing",
)
plates_needed = Quantity(
    "plates_needed",
    "1",
    "Number of plates of all presses that the duty needs, with end plates and standby presses.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="total number of plates",
)
presses_needed = Quantity(
    "presses_needed",
    "1",
    "Number of equal presses to buy for the duty, with those on standby.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of presses",
    topic="hardware",
)
plates_per_press = Quantity(
    "plates_per_press",
    "1",
    "Number of plates in each press, with both end plates.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of plates per press",
    topic="hardware",
    remainder=True,
)
batch_cycles = Quantity(
    "batch_cycles",
    "1",
    "Number of equal cycles that finishes the batch soonest.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of cycles for the batch",
)
batch_filtration_time = Quantity(
    "batch_filtration_time",
    "s",
    "Feed time of each cycle, where the batch is split so that it finishes soonest.",
    display="s",
    possible=NON_NEGATIVE,
    title="feed time per cycle of the batch",
)
batch_time = Quantity(
    "batch_time",
    "s",
    "Time for the whole batch, with a changeover after every cycle.",
    display="min",
    possible=NON_NEGATIVE,
)
presqueeze_pressure = Quantity(
    "presqueeze_pressure",
    "Pa",
    "Pressure behind the membrane before and during the wash.",
    display="bar",
    possible=NON_NEGATIVE,
    step=10_000,
    basis="gauge",
    title="pre-squeeze pressure",
)
presqueeze_time = Quantity(
    "presqueeze_time",
    "s",
    "Time for which the membrane presses before the wash.",
    display="s",
    possible=NON_NEGATIVE,
    step=1,
    title="pre-squeeze time",
)
inflation_time = Quantity(
    "inflation_time",
    "s",
    "Time per cycle to bring the membranes to pressure, and to empty them again.",
    display="s",
    possible=NON_NEGATIVE,
    step=1,
    measured_by="timing the machine",
    title="time to inflate and empty the membranes",
)
inflation_flow = Quantity(
    "inflation_flow",
    "m3/s",
    "Flow of the pump that inflates the membranes. The time to pump their travel is then added to "
    "the cycle.",
    display="m³/h",
    possible=POSITIVE,
    measured_by="the squeeze pump's data sheet",
    title="flow of the membrane pump",
)
wash_path = Quantity(
    "wash_path",
    "1",
    "The way that the wash liquor takes. In a simple wash it follows the filtrate. In a through "
    "wash it crosses both cakes of a chamber, at a quarter of the flow.",
    kind="choice",
    choices=("simple", "through"),
)
wash_pressure = Quantity(
    "wash_pressure",
    "Pa",
    "Pressure of the wash liquor. In a press it cannot exceed the final feed pressure or the "
    "pre-squeeze pressure.",
    display="bar",
    possible=POSITIVE,
    step=10_000,
    basis="gauge",
)
cloth_wash_interval = Quantity(
    "cloth_wash_interval",
    "1",
    "Number of cycles from one cloth wash to the next. A wash restores the clean cloth.",
    possible=Range(1),
    step=1,
    topic="cloth",
    title="number of cycles between cloth washes",
)
cloth_wash_time = Quantity(
    "cloth_wash_time",
    "s",
    "Time for which one wash of all cloths stops the press.",
    display="min",
    possible=NON_NEGATIVE,
    measured_by="timing the machine",
)
mean_cycle_time = Quantity(
    "mean_cycle_time",
    "s",
    "Average time per cycle from one cloth wash to the next, with the time of the wash.",
    display="min",
    possible=POSITIVE,
    title="average cycle time",
)
standby_presses = Quantity(
    "standby_presses",
    "1",
    "Spare presses that are installed beside those that the duty needs.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of standby presses",
    role="property",
)
duty_presses = Quantity(
    "duty_presses",
    "1",
    "Number of presses that run at the same time to meet the duty.",
    possible=NON_NEGATIVE,
    kind="integer",
    title="number of presses in operation",
)
pump_flux = Quantity(
    "pump_flux",
    "m/s",
    "Largest flow of the feed pump per filter area, for a press whose size is not yet known.",
    display="m³/(m²*h)",
    possible=POSITIVE,
    title="feed pump flow per area",
)
feed_pump_flow = Quantity(
    "feed_pump_flow",
    "m3/s",
    "Largest flow of the feed pump of one press. The pump must also reach the final feed pressure, "
    "at the final flow.",
    display="m³/h",
    possible=POSITIVE,
)
squeeze_water = Quantity(
    "squeeze_water",
    "m3",
    "Water that fills the membranes of one press in one cycle. It returns to its tank.",
    display="m³",
    possible=NON_NEGATIVE,
    title="squeeze water per cycle",
)
squeeze_pump_flow = Quantity(
    "squeeze_pump_flow",
    "m3/s",
    "Flow of the pump that fills the membranes of one press.",
    display="m³/h",
    possible=NON_NEGATIVE,
    title="required squeeze pump flow",
)
shortest_squeeze = Quantity(
    "shortest_squeeze",
    "s",
    "Shortest time at pressure in which all membranes of the plate pack reach that pressure.",
    display="s",
    possible=NON_NEGATIVE,
    title="shortest squeeze time",
    role="property",
)
hold_margin = Quantity(
    "hold_margin",
    "s",
    "Time by which a squeeze is longer than the shortest squeeze.",
    display="s",
    title="reserve in squeeze time",
)
core_margin = Quantity(
    "core_margin",
    "1",
    "Share of the chamber that is cake when the press opens, above the 99 % that count as full.",
    display="%",
    title="reserve in chamber fill",
)
blow_leakage = Quantity(
    "blow_leakage",
    "Nm3/(m2*s)",
    "Air that escapes past the edges of the cakes and through the joints of the plates, per filter "
    "area, at a blow pressure of 6 bar.",
    display="Nm3/(m²*h)",
    possible=NON_NEGATIVE,
    measured_by="asking the vendor, or by measuring the air flow at the start of a blow",
    title="air leakage of the plate pack",
)
channel_volume = Quantity(
    "channel_volume",
    "m",
    "Volume of the grooves, ports and pipes that the air must fill in each blow, per filter area.",
    display="L/m²",
    possible=NON_NEGATIVE,
    role="property",
    title="volume of the air channels",
)
receiver_swing = Quantity(
    "receiver_swing",
    "Pa",
    "How far the air receiver is charged above the blow pressure. Its pressure falls by this much "
    "in each blow.",
    display="bar",
    possible=POSITIVE,
    title="pressure swing of the air receiver",
    role="property",
)
air_per_cycle = Quantity(
    "air_per_cycle",
    "Nm3",
    "Air that one press takes in one blow: through the cake, into the channels and through leaks.",
    display="Nm3",
    possible=NON_NEGATIVE,
    also_called=("air consumption",),
)
peak_air_flow = Quantity(
    "peak_air_flow",
    "Nm3/s",
    "Air flow into one press at the end of the blow, with the leaks.",
    display="Nm3/h",
    possible=NON_NEGATIVE,
    also_called=("air flow", "airflow", "final air flow", "drying air flow"),
    title="final air flow",
)
compressor_flow = Quantity(
    "compressor_flow",
    "Nm3/s",
    "Average air demand of the presses, which the compressor must deliver into the air receiver.",
    display="Nm3/h",
    possible=NON_NEGATIVE,
    title="average air demand",
)
compressor_pressure = Quantity(
    "compressor_pressure",
    "Pa",
    "Pressure to which the compressor charges the air receiver.",
    display="bar",
    possible=NON_NEGATIVE,
    basis="gauge",
)
receiver_volume = Quantity(
    "receiver_volume",
    "m3",
    "Volume of the air receiver that covers the blow of one press at a time.",
    display="m³",
    possible=NON_NEGATIVE,
    title="air receiver volume",
)
discharged_thickness = Quantity(
    "discharged_thickness",
    "m",
    "Thickness of the whole cake that drops from one chamber, which has grown on two cloths.",
    display="mm",
    possible=NON_NEGATIVE,
    title="thickness of the discharged cake",
    also_called=("cake thickness", "discharged cake thickness", "final cake thickness"),
)
solids_flux = Quantity(
    "solids_flux",
    "kg/(m2*s)",
    "Dry solids per filter area and time, over the whole cycle. Vendors call this the capacity.",
    display="kg/(m²*h)",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
    title="capacity per filter area",
    also_called=("capacity", "filtration capacity", "filtration rate", "specific capacity"),
)
