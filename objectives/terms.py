"""The names of the objectives, and of the prices that they need."""

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, POSITIVE, Quantity, Range

bag_price = Quantity(
    "bag_price",
    "currency/m2",
    "Price of bags per cloth area.",
    display="currency/m²",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
bag_fitting_price = Quantity(
    "bag_fitting_price",
    "currency",
    "Price of changing one bag, and of its cuff and bottom.",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
housing_price = Quantity(
    "housing_price",
    "currency/m2",
    "Installed price of housing and cages, per cloth area.",
    display="currency/m²",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
floor_price = Quantity(
    "floor_price",
    "currency/m2",
    "Installed price of foundations, steelwork, hoppers and roof, per floor area.",
    display="currency/m²",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
    title="price of foundations and steelwork",
)
valve_price = Quantity(
    "valve_price",
    "currency",
    "Installed price of one pulse valve with its blow pipe.",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
compartment_price = Quantity(
    "compartment_price",
    "currency",
    "Installed price of a compartment apart from its size. Walls and dampers between large "
    "compartments cost several times as much.",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
tank_price = Quantity(
    "tank_price",
    "currency/m3",
    "Installed price of air tanks, per volume.",
    display="currency/L",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
auxiliary_price = Quantity(
    "auxiliary_price",
    "currency*s/m3",
    "Price of fan, ducts, stack, compressor and conveyor, per gas flow and before installation.",
    display="currency/(m³/h)",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
    title="price of fan, ducts and auxiliaries",
)
odd_size_surcharge = Quantity(
    "odd_size_surcharge",
    "1",
    "Surcharge on bags and cages that are 25 mm or 4 m beyond the stock sizes. It applies to the "
    "housing too, for each 4 m by which a row is longer than 4 m.",
    title="surcharge for special sizes",
    display="%",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
project_scope = Quantity(
    "project_scope",
    "1",
    "Whether a new filter is built, or an existing casing is refitted. A retrofit prices only the "
    "bags, cages, valves and blow pipes that change.",
    kind="choice",
    choices=("new", "retrofit"),
)
existing_bag_length, existing_bag_diameter, existing_valve_size = (
    Quantity(name, "m", meaning, display=unit, possible=POSITIVE, topic="hardware")
    for name, meaning, unit in (
        ("existing_bag_length", "Length of the bags that are installed today.", "m"),
        ("existing_bag_diameter", "Diameter of the bags that are installed today.", "mm"),
        ("existing_valve_size", "Size of the pulse valves that are installed today.", "in"),
    )
)
existing_nozzle_diameter, existing_blow_pipe_diameter = (
    Quantity(name, "m", meaning, display="mm", possible=POSITIVE, topic="hardware")
    for name, meaning in (
        (
            "existing_nozzle_diameter",
            "Diameter of the holes in today's blow pipes, if all are equal.",
        ),
        (
            "existing_blow_pipe_diameter",
            "Inner diameter of today's blow pipes. Without it, that is the size of today's valves.",
        ),
    )
)
existing_nozzle_diameters = Quantity(
    "existing_nozzle_diameters",
    "m",
    "Diameter of each hole in today's blow pipes, starting at the valve, if they differ.",
    display="mm",
    possible=POSITIVE,
    kind="table",
    topic="hardware",
    title="diameter of each existing nozzle",
)
existing_bag_count = Quantity(
    "existing_bag_count",
    "1",
    "Number of holes for bags in the existing tube sheet.",
    possible=POSITIVE,
    kind="integer",
    topic="hardware",
    title="existing number of bags",
)
cage_price = Quantity(
    "cage_price",
    "currency/m2",
    "Installed price of new cages in a retrofit, per cloth area.",
    display="currency/m²",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
blow_pipe_price = Quantity(
    "blow_pipe_price",
    "currency",
    "Installed price of one new blow pipe on a valve that is kept.",
    possible=NON_NEGATIVE,
    measured_by="a vendor's quotation",
)
new_bags_cost, new_cages_cost, new_valves_cost, new_blow_pipes_cost = (
    Quantity(f"new_{name}_cost", "currency", meaning, title=f"price of the new {title}")
    for name, title, meaning in (
        ("bags", "bags", "In a retrofit, one set of bags with their fitting, if the bags change."),
        ("cages", "cages", "In a retrofit, the cages, if the bag length changes."),
        (
            "valves",
            "valves",
            "In a retrofit, valves with their tanks and blow pipes, if they change.",
        ),
        ("blow_pipes", "blow pipes", "In a retrofit, the blow pipes, if they alone change."),
    )
)
retrofit_factor = Quantity(
    "retrofit_factor",
    "1",
    "Factor on the project cost of a new filter that is built on a tight or running site.",
    title="cost factor for a difficult site",
    possible=Range(1),
)
#: The last year of the cost index that default prices follow.
PRICE_YEAR = 2023
_PRICES = f"Default prices are those of {PRICE_YEAR}, unless you set another price year."
price_year = Quantity(
    "price_year",
    "1",
    "Year to which the default prices of equipment are brought.",
    possible=Range(1998, 2100),
    step=1,
    kind="integer",
)
capital_charge = Quantity(
    "capital_charge",
    "1",
    "Share of the investment that is paid each year for interest, write-off and upkeep.",
    display="%",
    possible=NON_NEGATIVE,
    measured_by="the plant's accounts",
)
equipment_cost = Quantity(
    "equipment_cost", "currency", f"Price of the filter and its bags ex works. {_PRICES}"
)
investment = Quantity(
    "investment",
    "currency",
    "The part of the project cost that pays for the installed filter without its bags: with "
    "instruments, tax, freight, foundations and erection. In a retrofit, it is the price of the "
    "new cages, valves and blow pipes. The yearly cost includes interest and depreciation on this "
    "part only.",
)
project_cost = Quantity(
    "project_cost",
    "currency",
    "Price of the whole project: filter, bags, fan, ducts, stack and compressor, installed, with "
    "engineering, start-up and contingency. Land and buildings are not in it. In a retrofit, it is "
    f"the installed price of all new parts, bags included. {_PRICES}",
)
cheapest_bag_life = Quantity(
    "cheapest_bag_life",
    "s",
    "Time between changes of bags at which new bags and the power lost to old ones cost least. It "
    "is at most bag life.",
    display="h",
    title="most economic bag life",
)
fan_cost = Quantity(
    "fan_cost", "currency", "Electricity for the fan, per year.", title="fan cost per year"
)
pulse_air_cost = Quantity(
    "pulse_air_cost",
    "currency",
    "Electricity for pulse air, per year.",
    title="pulse air cost per year",
)
bag_cost = Quantity(
    "bag_cost", "currency", "New bags and their fitting, per year.", title="bag cost per year"
)
capital_cost = Quantity(
    "capital_cost",
    "currency",
    "The charge on the investment, per year.",
    title="capital cost per year",
)
gas_per_year = Quantity("gas_per_year", "m3", "Actual gas filtered per year.", display="m³")
electricity_price = Quantity(
    "electricity_price",
    "currency/J",
    "Price of electricity.",
    display="currency/kWh",
    possible=NON_NEGATIVE,
    measured_by="the plant's electricity bill",
)
operating_time = Quantity(
    "operating_time",
    "s",
    "Time in operation per year.",
    display="h",
    possible=Range(0, 366 * 86400, open_low=True),
    measured_by="the plant's operating log",
    qualifiers=("per year",),
    title="operating hours per year",
)
throughput = Quantity(
    "throughput",
    "kg/s",
    "Dry solids discharged per time, averaged over the cycle.",
    display="kg/h",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
)
wet_cake_rate = Quantity(
    "wet_cake_rate",
    "kg/s",
    "Wet cake discharged per time, averaged over the cycle.",
    display="kg/h",
    possible=NON_NEGATIVE,
    qualifiers=("wet",),
)
energy = Quantity(
    "energy",
    "J/kg",
    "Electricity drawn per dry solids.",
    display="kWh/t",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
    title="energy use",
)
cost = Quantity(
    "cost",
    "currency/kg",
    "Cost per dry solids of electricity, machine time, drying, hauling, wash liquor, flocculant "
    "and cloth washes.",
    display="currency/t",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
)
machine_price = Quantity(
    "machine_price",
    "currency/s",
    "Price of the machine's time: capital, labour, cloths and upkeep. Where machines are sized for "
    "a duty, it is the price for all of them.",
    display="currency/h",
    possible=NON_NEGATIVE,
    measured_by="the plant's accounts",
    title="price of machine time",
)
drying_price = Quantity(
    "drying_price",
    "currency/kg",
    "Price of evaporating the liquid that stays in the cake, per mass of liquid.",
    display="currency/t",
    possible=NON_NEGATIVE,
    measured_by="the dryer's fuel bill",
)
hauling_price = Quantity(
    "hauling_price",
    "currency/kg",
    "Price of hauling or dumping the cake, per wet mass.",
    display="currency/t",
    possible=NON_NEGATIVE,
    measured_by="the haulier's bill",
    qualifiers=("wet",),
)
wash_price = Quantity(
    "wash_price",
    "currency/m3",
    "Price of fresh wash liquor, with the treatment of the used liquor.",
    display="currency/m³",
    possible=NON_NEGATIVE,
    measured_by="the plant's water and effluent bills",
    title="price of wash liquor",
)
flocculant_price = Quantity(
    "flocculant_price",
    "currency/kg",
    "Price of the flocculant per mass, on the same basis as the dose.",
    display="currency/kg",
    possible=NON_NEGATIVE,
    measured_by="the supplier's bill",
)
solids_per_year = Quantity(
    "solids_per_year",
    "kg",
    "Dry solids filtered in a year's operating time: the duty where one is given, and otherwise "
    "the throughput.",
    display="t",
    possible=NON_NEGATIVE,
    qualifiers=("dry",),
    title="dry solids per year",
)
insulated_share = Quantity(
    "insulated_share",
    "1",
    "Share of the housing that is insulated. It moves the default prices of the housing.",
    display="%",
    possible=FRACTION,
    title="insulated share of the housing",
)
cloth_wash_price = Quantity(
    "cloth_wash_price",
    "currency",
    "Price of washing all cloths of one press once: water, chemicals and labour.",
    possible=NON_NEGATIVE,
    measured_by="the plant's accounts",
)
