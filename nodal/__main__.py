"""`python -m nodal`."""

from nodal.cli import main

if __name__ == "__main__":
    main(prog_name="nodal")
