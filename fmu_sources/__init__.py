"""Packing a case as an FMU. Holds no physics."""
