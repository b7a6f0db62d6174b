"""The fuels' coefficients, after Table B.1 of EN 13384-1, and which of them are only recalled."""

from typing import Literal, NamedTuple

FuelName = Literal[
    "natural_gas_H",
    "natural_gas_L",
    "lpg",
    "heating_oil",
    "wood_logs",
    "wood_logs_wet",
    "wood_pellets",
    "coke",
    "anthracite",
    "brown_coal",
]
Burner = Literal["forced_draught_gas", "forced_draught_oil", "atmospheric_gas"]


class Coefficients(NamedTuple):
    """The arguments of the functions in `chimney.gas`; `chimney.flue.Fuel` gives their units."""

    f_m1: float
    f_m2: float
    f_m3: float
    f_w: float
    co2_max_pct: float
    f_R: float
    f_R_wet: float
    f_R1: float
    f_R2: float
    f_c0: float
    f_c1: float
    f_c2: float
    f_c3: float
    f_s1: float
    f_s2: float
    so3_pct: float


# f_m1, f_m2, f_m3, f_w, co2_max_pct
_FLOW = {
    "natural_gas_H": (3.75, 0.053, 0.032, 57.0, 12.0),
    "natural_gas_L": (3.72, 0.054, 0.029, 56.0, 11.8),
    "lpg": (4.2, 0.049, 0.027, 77.0, 13.8),
    "heating_oil": (4.94, 0.046, 0.023, 111.0, 15.4),
    "wood_logs": (6.89, 0.076, 0.001, 90.0, 20.5),
    "wood_logs_wet": (7.08, 0.09, 0.001, 72.0, 20.5),
    "wood_pellets": (6.66, 0.06, 0.002, 127.0, 20.3),
    "coke": (7.06, 0.033, -0.001, 1235.0, 20.6),
    "anthracite": (6.23, 0.036, 0.006, 370.0, 19.05),
    "brown_coal": (6.61, 0.055, 0.004, 149.0, 19.5),
}
# f_R, f_R_wet, f_R1, f_R2
_GAS_CONSTANT = {
    "natural_gas_H": (0.0032, 0.0002, 0.0039, -0.0032),
    "natural_gas_L": (0.0033, 0.0003, 0.0039, -0.0032),
    "lpg": (0.0013, -0.0009, 0.0038, -0.0035),
    "heating_oil": (-0.0002, -0.0018, 0.0038, -0.0037),
    "wood_logs": (0.0001, -0.0018, 0.0038, -0.0041),
    "wood_logs_wet": (0.001, -0.0013, 0.0038, -0.0042),
    "wood_pellets": (-0.001, -0.0024, 0.0037, -0.0041),
    "coke": (-0.0036, -0.0038, 0.0036, -0.004),
    "anthracite": (-0.0028, -0.0033, 0.0036, -0.0039),
    "brown_coal": (-0.0014, -0.0026, 0.0037, -0.004),
}
# f_c0, f_c1, f_c2, f_c3, f_s1, f_s2
_HEAT = {
    "natural_gas_H": (23.0, 0.015, -7e-06, 0.0142, 0.0, 0.0),
    "natural_gas_L": (23.5, 0.015, -7e-06, 0.0144, 0.0, 0.0),
    "lpg": (17.6, 0.015, -9e-06, 0.0116, 0.0, 0.0),
    "heating_oil": (13.0, 0.014, -1.1e-05, 0.0093, 0.0, 0.0),
    "wood_logs": (15.4, 0.016, -1.1e-05, 0.0111, 0.0, 0.0),
    "wood_logs_wet": (18.5, 0.016, -1e-05, 0.0128, 0.0, 0.0),
    "wood_pellets": (11.6, 0.015, -1.2e-05, 0.0091, 0.0, 0.0),
    "coke": (3.4, 0.014, -1.4e-05, 0.0046, 99.0, 7.0),
    "anthracite": (5.6, 0.014, -1.3e-05, 0.0057, 93.0, 7.0),
    "brown_coal": (10.3, 0.015, -1.2e-05, 0.0083, 80.0, 7.0),
}
FUELS = {
    name: Coefficients._make((*flow, *_GAS_CONSTANT[name], *_HEAT[name], 2.0))
    for name, flow in _FLOW.items()
}

# The coefficients that a public source gives. All others are recalled from the standard.
_COMMON = frozenset({"f_m1", "f_m2", "f_c0", "f_c1", "f_c2", "f_c3", "f_w", "f_s1", "f_s2"})
SOURCED = {
    "natural_gas_H": _COMMON | {"f_R"},
    "natural_gas_L": _COMMON | {"f_R"},
    "wood_logs": _COMMON | {"f_m3", "f_R1", "f_R2"},
    "wood_pellets": _COMMON | {"f_m3", "f_R1", "f_R2"},
}

# f_x1, f_x2, f_x3 of `gas.typical_co2`. Atmospheric gas is after the draught diverter.
BURNERS = {
    "forced_draught_gas": (8.6, 0.078, 10.2),
    "forced_draught_oil": (11.2, 0.076, 13.2),
    "atmospheric_gas": (5.1, 0.075, 6.0),
}
SOURCED_BURNERS = frozenset({"forced_draught_gas"})
