"""The HTML report of a run, and the drawing of a network."""
