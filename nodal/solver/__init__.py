"""The time step: its passes, its linear algebra and its ledgers."""
