"""Airflow, heat and humidity of a building."""
