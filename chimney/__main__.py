from chimney.cli import main

main(prog_name="chimney")
