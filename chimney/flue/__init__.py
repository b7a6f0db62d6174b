"""The description of a flue as checked records, and its files."""

from chimney.flue.appliance import Appliance, Fuel, Output
from chimney.flue.flue import AirSupply, Ambient, Design, Flue
from chimney.flue.loader import load
from chimney.flue.sections import Duct, Fitting, Layer, Location, Section
from chimney.flue.site import FrenchRules, Obstacle, Roof, Site

__all__ = [
    "AirSupply",
    "Ambient",
    "Appliance",
    "Design",
    "Duct",
    "Fitting",
    "Flue",
    "FrenchRules",
    "Fuel",
    "Layer",
    "Location",
    "Obstacle",
    "Output",
    "Roof",
    "Section",
    "Site",
    "load",
]
