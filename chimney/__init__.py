"""Flow and heat transfer in pipes and flues."""
