"""What `nodal` and `chimney` share: errors, checked records, reading and writing files."""
