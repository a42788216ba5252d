"""The parts of the Shortlist page."""
