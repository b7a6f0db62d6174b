"""The EN 13384-1 method: from a flue to its margins."""
