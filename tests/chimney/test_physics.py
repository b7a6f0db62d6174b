import math
import subprocess
import sys

import pytest

from chimney import convection, gas, pipe, wall
from chimney.fittings import size_change_zeta
from chimney.flue import Fitting, Section
from chimney.fuels import BURNERS, FUELS
from tests.chimney.flues import ROOT, section


@pytest.mark.parametrize(
    ("kelvin", "viscosity", "conductivity"),
    [(250, 159.6e-7, 0.0223), (300, 184.6e-7, 0.0263), (400, 230.1e-7, 0.0338)],
)
def test_air_matches_the_tables(kelvin, viscosity, conductivity):
    # Handbook figures for dry air at one atmosphere.
    assert convection.air_viscosity(kelvin - 273.15) == pytest.approx(viscosity, rel=0.01)
    assert convection.air_conductivity(kelvin - 273.15) == pytest.approx(conductivity, rel=0.01)


@pytest.mark.parametrize(
    ("t", "properties"),
    [
        (10, (999.70, 1.306e-3, 0.579)),
        (20, (998.21, 1.002e-3, 0.598)),
        (60, (983.2, 4.66e-4, 0.651)),
    ],
)
def test_water_matches_the_steam_tables(t, properties):
    density, viscosity, conductivity = properties
    assert convection.water_density(t) == pytest.approx(density, abs=0.1)
    assert convection.water_viscosity(t) == pytest.approx(viscosity, rel=0.01)
    assert convection.water_conductivity(t) == pytest.approx(conductivity, rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
def test_forced_convection_takes_the_diameter_in_both_re_and_alpha(sign):
    # Air at 300 K in 0.2 m at Re = 20,000: Nu = 0.023 * 2759.5 * 0.707^(1/3) = 56.5.
    area = math.pi * 0.01
    flow = sign * 20000 * 184.6e-7 * area / 0.2
    assert convection.forced_in_air(flow, area, 0.2, 26.85) == pytest.approx(
        56.5 * 0.0263 / 0.2, rel=0.01
    )


def test_forced_convection_is_laminar_at_rest_and_has_no_jump():
    assert convection.forced_nusselt(0, 0.7) == 3.66
    for re in (2300, 10000):
        below, above = (convection.forced_nusselt(re + step, 0.7) for step in (-1e-3, 1e-3))
        assert below == pytest.approx(above, rel=1e-5)


def test_free_convection_matches_a_calculation_from_the_tables():
    # 0.135 lambda (g beta dT Pr / nu^2)^(1/3), for water at 20 degC and air at 300 K.
    water = 0.135 * 0.598 * (9.81 * 2.07e-4 * 10 * 7.0 / 1.004e-6**2) ** (1 / 3)
    air = 0.135 * 0.0263 * (9.81 / 300 * 10 * 0.707 / 15.89e-6**2) ** (1 / 3)
    assert convection.free_in_water(25, 15) == pytest.approx(water, rel=0.01)
    assert convection.free_in_water(15, 25) == convection.free_in_water(25, 15)
    assert convection.free_in_air(31.85, 21.85, 1e5) == pytest.approx(air, rel=0.01)


def test_water_hardly_stirs_across_its_greatest_density():
    assert convection.free_in_water(3, 5) < convection.free_in_water(19, 21) / 4
    assert convection.free_in_water(12, 12) == 0


@pytest.mark.parametrize(("pressure", "t"), [(2339, 20), (7385, 40), (19946, 60)])
def test_dew_point_matches_the_steam_tables(pressure, t):
    assert gas.dew_point(pressure / 1000, 1e5) == pytest.approx(t, abs=0.1)


@pytest.mark.parametrize("fuel", FUELS.values(), ids=list(FUELS))
def test_both_gas_constants_agree_and_co2_inverts_the_mass_flow(fuel):
    h2o = gas.water_content(9, fuel.f_w)
    from_water = gas.gas_constant_from_water(9, h2o, fuel.f_R1, fuel.f_R2)
    assert from_water == pytest.approx(gas.gas_constant(9, fuel.f_R), rel=3e-3)
    flow = gas.flue_mass_flow(20, 9, fuel.f_m1, fuel.f_m2)
    assert gas.co2_content(20, flow, fuel.f_m1, fuel.f_m2) == pytest.approx(9)


@pytest.mark.parametrize("burner", BURNERS.values(), ids=list(BURNERS))
def test_typical_co2_meets_its_ceiling_at_100_kw(burner):
    assert gas.typical_co2(100, *burner) == pytest.approx(gas.typical_co2(101, *burner), rel=2e-3)


def test_mean_temperature_is_the_mean_of_the_profile():
    profile = [pipe.outlet_temperature(300, 10, 1.7 * (i + 0.5) / 1000) for i in range(1000)]
    assert pipe.mean_temperature(300, 10, 1.7) == pytest.approx(sum(profile) / 1000)
    assert pipe.mean_temperature(300, 10, 0) == 300


@pytest.mark.parametrize(
    ("width", "t", "resistance"),
    [
        (0.02, 100, 0.101),
        (0.05, 200, 0.054),
        (0.005, 40, 0.123 / 2),
        (0.015, 125, (0.087 + 0.101 + 0.065 + 0.075) / 4),
        (0.2, -10, 0.150),
        (0.01, 900, 0.050),
    ],
)
def test_air_gap_is_linear_in_its_table_and_held_at_its_edges(width, t, resistance):
    assert wall.air_gap_resistance(width, t) == pytest.approx(resistance)


def test_layers_add_up_to_the_hollow_cylinder():
    layer = {
        "thickness_m": 0.025,
        "conductivity_W_mK": 0.06,
        "density_kg_m3": 100,
        "heat_capacity_J_kgK": 800,
    }
    shells = Section.model_validate(section(wall=[layer, layer])).shells()
    assert sum(s.resistance for s in shells) == pytest.approx(
        0.075 * math.log(0.125 / 0.075) / 0.06
    )
    assert sum(s.heat_capacity for s in shells) == pytest.approx(
        8e4 * math.pi * (0.125**2 - 0.075**2)
    )


@pytest.mark.parametrize(
    ("fitting", "zeta"),
    [
        ("Rain_Cap", 1.0),
        ({"name": "rain cap", "ratio": 0.5}, 1.5),
        ({"name": "mitre 90°", "straight_after": True}, 1.2),
        ({"name": "bend 90", "ratio": 0.625, "count": 2}, 1.2 + 0.5),
        ({"name": "elbow 3x30", "ratio": 2}, 0.17),
        ({"name": "tee 90", "zeta": 0}, 0),
    ],
)
def test_named_fittings(fitting, zeta):
    assert Fitting.model_validate(fitting).total_zeta(1, 1) == pytest.approx(zeta)


def test_a_change_of_size_loses_on_the_narrow_velocity():
    assert size_change_zeta(1, 0.6) == pytest.approx(0.25)
    loss = size_change_zeta(0.4, 1) * pipe.dynamic_pressure(1, 1, 1)
    assert loss == pytest.approx(0.4 * pipe.dynamic_pressure(1, 0.4, 1))


COMPILE_ALL = """
import inspect, math, numba
from numba.extending import register_jitable
from chimney import convection, friction, gas, pipe, wall
from chimney.wood import combustion, draught, losses

laws = [
    law
    for module in (convection, friction, gas, pipe, wall, combustion, draught, losses)
    for law in vars(module).values()
    if inspect.isfunction(law) and law.__module__ == module.__name__
]
for law in laws:
    register_jitable(_nrt=False)(law)
for law in laws:
    kinds = {name: p.annotation for name, p in inspect.signature(law).parameters.items()}
    assert set(kinds.values()) <= {float, bool}, law
    values = [
        5000.0 if name in ("re", "reynolds") else kind(0.9 - 0.1 * i)
        for i, (name, kind) in enumerate(kinds.items())
    ]
    assert math.isclose(numba.njit(law)(*values), law(*values)), law
print(len(laws))
"""


def test_numba_compiles_every_law():
    # In its own process, because registering a function with numba cannot be undone.
    done = subprocess.run(
        [sys.executable, "-c", COMPILE_ALL], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > 50
