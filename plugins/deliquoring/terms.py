"""The names of washing, squeezing and blowing a cake."""

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, OPEN_FRACTION, POSITIVE, Quantity, Range

_CURVE = "a capillary pressure test in a pressure filter cell"
_BLOW = "a blowing test that logs filtrate and gas flow over time"
_PISTON = "a piston press test that logs thickness over time"
_WASHED = "a wash test in which the wash filtrate is sampled"

surface_tension = Quantity(
    "surface_tension",
    "N/m",
    "Surface tension of the filtrate. Without it, that of water is used.",
    display="mN/m",
    possible=POSITIVE,
    measured_by="a tensiometer",
    role="property",
)
contact_angle = Quantity(
    "contact_angle",
    "rad",
    "Wetting angle of the filtrate on the solid.",
    display="deg",
    possible=Range(0, 1.57),
    measured_by="a capillary rise test",
)
pore_radius = Quantity(
    "pore_radius",
    "m",
    "Radius of the widest pores, which sets the entry pressure by Laplace's equation.",
    display="µm",
    possible=POSITIVE,
    measured_by="a bubble point test",
)
entry_pressure = Quantity(
    "entry_pressure",
    "Pa",
    "Pressure below which gas cannot enter a cake of the stated porosity. In a denser cake it "
    "rises in proportion to (1 − ε)/ε.",
    display="bar",
    possible=POSITIVE,
    measured_by=_CURVE,
    title="air entry pressure",
)
remanent_saturation = Quantity(
    "remanent_saturation",
    "1",
    "Share of the pores that stays filled with liquid at any gas pressure (S_r in Anlauf, eq. 8).",
    display="%",
    possible=Range(0, 1, open_high=True),
    measured_by=_CURVE,
    title="irreducible saturation",
)
mean_capillary_pressure = Quantity(
    "mean_capillary_pressure",
    "Pa",
    "The typical pressure at which the pores of the cake drain, at the stated porosity. It is p̄ "
    "in the curve (S − S_r)/(1 − S_r) = 1 − exp(−(p̄/p)^(1/ξ)) (Anlauf, eq. 8).",
    display="bar",
    possible=POSITIVE,
    measured_by=_CURVE,
)
pore_size_index = Quantity(
    "pore_size_index",
    "1",
    "How widely the pore sizes differ. It is ξ in the capillary pressure curve (Anlauf, eq. 8).",
    possible=Range(0, 20, open_low=True),
    measured_by=_CURVE,
)
entry_pressure_factor = Quantity(
    "entry_pressure_factor",
    "1",
    "Correction of the air entry pressure where that is estimated. Above 1, the cake needs more "
    "pressure than estimated.",
    possible=POSITIVE,
    measured_by="blowing a cake at rising pressures",
    title="pressure that air needs to enter the cake",
)
capillary_pressure = Quantity(
    "capillary_pressure",
    "Pa",
    "Pressure of the gas above that of the liquid in the pores.",
    display="bar",
    possible=NON_NEGATIVE,
)
driving_gradient = Quantity(
    "driving_gradient",
    "Pa/m",
    "Force per volume that drains the pore liquid. It comes from the gas pressure across the cake "
    "and from the liquid's weight.",
    display="bar/m",
    possible=POSITIVE,
    title="pressure gradient on the pore liquid",
)
least_saturation = Quantity(
    "least_saturation",
    "1",
    "Share of the pores that stays filled with liquid at any gas pressure, as measured or "
    "estimated.",
    display="%",
    possible=FRACTION,
    title="lowest possible saturation",
)
piston_share = Quantity(
    "piston_share",
    "1",
    "Share of the drainable liquid that the gas pushes out before it breaks through the cake. "
    "Stahl's ε_k is this share × porosity × (1 − equilibrium saturation).",
    display="%",
    possible=Range(0, 1, open_high=True),
    measured_by=_BLOW,
    title="share drained before gas breaks through",
)
kinetic_factor = Quantity(
    "kinetic_factor",
    "1",
    "How fast the cake drains after gas has broken through. It is a in (S − S_∞)/(S_τ − S_∞) = (1 "
    "+ aφ)^−b. Stahl's kinetic number is φ = (Δp − entry pressure)(t − τ)/(μ·ε·h·(r·h + 2·R_m)), "
    "with r the resistance per height and τ the breakthrough time.",
    possible=POSITIVE,
    measured_by=_BLOW,
    title="drainage rate constant",
)
kinetic_exponent = Quantity(
    "kinetic_exponent",
    "1",
    "How the drainage slows with time. It is b in (S − S_∞)/(S_τ − S_∞) = (1 + aφ)^−b.",
    possible=POSITIVE,
    measured_by=_BLOW,
    title="drainage exponent",
)
gas_rise_number = Quantity(
    "gas_rise_number",
    "1",
    "How late the gas flow rises. It is φ₀ in gas flow / final gas flow = exp(−(φ₀/φ)^c), which "
    "is Stahl's eq. 111 in his kinetic number φ.",
    possible=POSITIVE,
    measured_by=_BLOW,
    title="delay of the gas flow",
)
gas_rise_exponent = Quantity(
    "gas_rise_exponent",
    "1",
    "How steeply the gas flow rises. It is c in gas flow / final gas flow = exp(−(φ₀/φ)^c).",
    possible=POSITIVE,
    measured_by=_BLOW,
    title="exponent of the gas flow's rise",
)
gas_flow_factor = Quantity(
    "gas_flow_factor",
    "1",
    "Correction of the gas flow that Darcy's law gives with the Brooks-Corey relative "
    "permeability. Leaks and cracks raise it above 1.",
    possible=POSITIVE,
    measured_by=_BLOW,
    title="air flow through the cake",
)
drainage_rate_factor = Quantity(
    "drainage_rate_factor",
    "1",
    "Correction of the drainage rate of Wakeman's correlation. Above 1, the cake dries faster "
    "than the correlation says.",
    possible=POSITIVE,
    measured_by=_BLOW,
    title="rate of drying by blowing",
)
crack_shrinkage = Quantity(
    "crack_shrinkage",
    "1",
    "Shrinkage above which a cake is expected to crack during blowing.",
    display="%",
    possible=FRACTION,
    measured_by="blowing cakes that were squeezed at several pressures",
    title="shrinkage at which the cake cracks",
)
gas_flux = Quantity(
    "gas_flux",
    "Nm3/(m2*s)",
    "Flow of gas per area of the cake's face.",
    display="Nm3/(m²*h)",
    possible=NON_NEGATIVE,
    title="gas flow per area",
)
consolidation_coefficient = Quantity(
    "consolidation_coefficient",
    "m2/s",
    "How fast a squeeze dewaters the cake (Shirato's C_e). Terzaghi's time factor is C_e·t/ω², "
    "with ω the volume of solids per cloth area. Without it, the rate follows from the cake's "
    "resistance and porosity.",
    display="m²/s",
    possible=POSITIVE,
    measured_by=_PISTON,
)
creep_share = Quantity(
    "creep_share",
    "1",
    "Share of the squeeze's dewatering that comes slowly, as creep. It is B in U = (1 − "
    "B)·U_Terzaghi + B·(1 − exp(−creep rate·t)).",
    display="%",
    possible=FRACTION,
    measured_by=_PISTON,
    title="share of slow creep in the squeeze",
)
creep_rate = Quantity(
    "creep_rate",
    "1/s",
    "How fast the cake creeps during a squeeze (η). Its inverse is the time in which 63 % of the "
    "creep is done.",
    display="1/s",
    possible=POSITIVE,
    measured_by=_PISTON,
)
unstressed_porosity = Quantity(
    "unstressed_porosity",
    "1",
    "Porosity ε₀ of the unloaded cake, in the law 1 − ε = (1 − ε₀)(1 + p/p₀)^G (Anlauf, eq. 14). "
    "Where it is given, a squeeze follows this law and not the porosity exponent.",
    possible=OPEN_FRACTION,
    basis="volume",
    measured_by=_PISTON,
    title="porosity without load",
)
consolidation_pressure = Quantity(
    "consolidation_pressure",
    "Pa",
    "Pressure p₀ above which the cake starts to compress, in the law 1 − ε = (1 − ε₀)(1 + p/p₀)^G.",
    display="kPa",
    possible=POSITIVE,
    measured_by=_PISTON,
)
consolidation_exponent = Quantity(
    "consolidation_exponent",
    "1",
    "How fast the cake gets denser with pressure. It is G in the law 1 − ε = (1 − ε₀)(1 + p/p₀)^G.",
    possible=FRACTION,
    measured_by=_PISTON,
)
consolidation = Quantity(
    "consolidation",
    "1",
    "Liquid that the squeeze has pressed out, as a share of what an endless squeeze would press "
    "out.",
    display="%",
    possible=FRACTION,
    title="degree of consolidation",
)
equilibrium_porosity = Quantity(
    "equilibrium_porosity",
    "1",
    "Porosity after an endless squeeze.",
    possible=OPEN_FRACTION,
    basis="volume",
)
final_resistance = Quantity(
    "final_resistance",
    "1/m2",
    "Resistance per height of the cake at discharge.",
    display="1/m²",
    possible=POSITIVE,
    title="final cake resistance",
)
squeeze_filtrate = Quantity(
    "squeeze_filtrate",
    "m3",
    "Liquid that the squeeze presses out in one cycle.",
    display="m³",
    possible=NON_NEGATIVE,
    title="liquid removed by squeezing",
)
wash_peclet = Quantity(
    "wash_peclet",
    "1",
    "How evenly the wash liquor displaces the liquid in the cake. A cake with channels has about "
    "5, and an even cake has 20 or more.",
    possible=POSITIVE,
    measured_by=_WASHED,
    title="evenness of the wash (Péclet number)",
)
stagnant_share = Quantity(
    "stagnant_share",
    "1",
    "Share of the cake's liquid that the wash does not displace, as inside flocs and dead ends.",
    display="%",
    possible=Range(0, 1, open_high=True),
    measured_by=_WASHED,
    title="share of stagnant liquid",
)
stagnant_transfer = Quantity(
    "stagnant_transfer",
    "1",
    "How fast solute passes from the stagnant liquid to the wash liquor, at the flow of the test. "
    "It is the number of transfer units (van Genuchten's ω).",
    possible=POSITIVE,
    measured_by=_WASHED,
    title="exchange with the stagnant liquid",
)
stagnant_time = Quantity(
    "stagnant_time",
    "s",
    "Time in which the stagnant liquid gives 63 % of its solute to clean wash liquor. Where it is "
    "given, a slower wash removes more solute.",
    display="s",
    possible=POSITIVE,
    measured_by=_WASHED,
    title="exchange time of the stagnant liquid",
)
blown_saturation_factor = Quantity(
    "blown_saturation_factor",
    "1",
    "Correction of the liquid that blowing or spinning leaves in the cake. It multiplies the ratio "
    "of liquid to gas in the pores. Above 1, the cake is wetter than Wakeman's correlation says.",
    possible=POSITIVE,
    measured_by="weighing a test cake before and after drying",
    title="drying effect of the blow or spin",
)
