"""A Case turned into flat tables, built once."""
