"""The air that a zone holds: its density, its expansion and its compression."""

from nodal.compiled.kernel import kernel
from nodal.constants import GRAVITY, KELVIN
from nodal.model.model import Model
from nodal.model.rows import Node, Physics

BOUSSINESQ_T = 20.0  # degC
# Unless the case asks for air storage, a zone that has a way out is rigid up to this pressure.
RIGID_UP_TO = 1000.0  # Pa
# The passes leave a zone's mass a little off its density; this is made up within:
CATCH_UP_TIME = 900.0  # s


@kernel
def density(temperature: float, pressure: float, lightness: float, physics: Physics) -> float:
    """Ideal gas [kg/m3] (MATHIS guide, eq. 4), from degC and Pa.

    `lightness` is the sum over species of Y (M_air / M - 1).
    """
    kelvin = max(temperature + KELVIN, 50.0)  # an early pass may guess anything
    return pressure / (physics.gas_constant * kelvin * (1 + lightness))


@kernel
def set_density(model: Model, node: Node) -> None:
    physics, pressure = model.physics, model.weather.pressure
    if physics.compressible and node.is_zone:
        pressure -= model.reservoirs[0].rho * GRAVITY * node.floor
    node.rho = node.rho_flow = density(node.T_guess, pressure, node.lightness_guess, physics)
    if physics.boussinesq:
        node.rho_flow = density(BOUSSINESQ_T, model.weather.pressure, 0.0, physics)
    if node.is_room or (node.is_zone and model.solver.starting):
        node.capacity = node.rho_flow * node.volume
    if physics.compressible and node.is_zone:
        node.rho *= max(1 + node.dp_guess / pressure, 0.1)
        node.rho_flow = node.rho_flow if physics.boussinesq else node.rho


@kernel
def compressed_air(model: Model, zone: Node, dp: float) -> tuple[float, float]:
    """Mass that a pressure adds to a zone [kg], V dp / (R T), and its slope."""
    is_elastic = zone.sealed or (model.physics.air_storage and not model.solver.starting)
    if not is_elastic and abs(dp) <= RIGID_UP_TO:
        return 0.0, 0.0
    per_pascal = zone.volume / (model.physics.gas_constant * (zone.T_old + KELVIN))
    rigid = 0.0 if is_elastic else RIGID_UP_TO / abs(dp)
    return per_pascal * dp * (1 - rigid) ** 2, per_pascal * (1 - rigid**2)


@kernel
def set_surplus(model: Model, zone: Node) -> None:
    """The air that sources and expansion ask the branches to take, before compression [kg/s]."""
    solver = model.solver
    zone.surplus = zone.injected
    if solver.starting:
        zone.mass = zone.capacity
        return
    compressed = compressed_air(model, zone, zone.dp_old)[0]
    zone.surplus += (zone.capacity_old - zone.capacity + compressed) * solver.per_s
    zone.surplus += (zone.mass - zone.capacity_old - compressed) / max(solver.dt, CATCH_UP_TIME)


@kernel
def find_sealed_zones(model: Model) -> None:
    """Mark the zones from which no open branch leads to a reservoir."""
    for zone in model.zones:
        zone.sealed = 1.0
    spreading = True
    while spreading:
        spreading = False
        for branch in model.branches:
            a, b = model.nodes[branch.a], model.nodes[branch.b]
            if branch.is_open and a.sealed != b.sealed:
                a.sealed = b.sealed = 0.0
                spreading = True
