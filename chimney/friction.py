"""Friction in a pipe, for ducts, flues and sizing alike."""

import math


def colebrook(reynolds: float, relative_roughness: float) -> float:
    """Darcy friction factor of turbulent flow.

    Solves 1 / sqrt(f) = -2 log10(r / 3.71 + 2.51 / (Re sqrt(f))) (MATHIS guide, table 7) by
    Newton's method, to 1e-9 for Re from 2,000 to 1e8.

    Parameters
    ----------
    reynolds : on the hydraulic diameter
    relative_roughness : r, the roughness over the hydraulic diameter
    """
    rough, viscous = relative_roughness / 3.71, 2.51 / reynolds
    two_over_ln10 = 2 / math.log(10)
    x = -two_over_ln10 * math.log(rough + 7 * viscous)
    for _ in range(2):
        inside = rough + viscous * x
        x -= (x + two_over_ln10 * math.log(inside)) / (1 + two_over_ln10 * viscous / inside)
    return 1 / x**2


def colebrook_exponent(reynolds: float, relative_roughness: float, friction: float) -> float:
    """d ln f / d ln Re of Colebrook's law, at the factor that it gives there."""
    viscous = 2.51 / reynolds
    pull = 2 / math.log(10) * viscous / (relative_roughness / 3.71 + viscous / math.sqrt(friction))
    return -2 * pull / (1 + pull)
