"""EnergyPlus as the host: it owns heat and weather, and the FMU returns the flows of air."""
