"""Weather files, and the weather at a given time."""
