"""Translate a MATHIS `.data` file into a Case. docs/mathis.md describes the result."""

from nodal.mathis.reader import read_data

__all__ = ["read_data"]
