"""Running a case to its end: rows in blocks, written to a file, a table or a summary."""
