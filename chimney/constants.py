"""Constants, with the rounding of EN 13384-1."""

GRAVITY = 9.81  # m/s2
KELVIN = 273.15  # K at 0 degC
AIR_GAS_CONSTANT = 288.0  # J/(kg K), of moist air
