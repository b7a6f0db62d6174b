"""The checked description of a building, and its readers and writers."""
