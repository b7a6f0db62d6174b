"""From a Case to the tables of a Model. Each file here turns one part of the case into rows."""
