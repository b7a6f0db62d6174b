"""What runs inside an FMU. It may import only the packages of `fmu_sources.code.REQUIREMENTS`."""
