"""The parts of the Suppliers page. `sentences` also serves the command."""
