"""The parts of the Trade-offs page. `phrases` also serves `kbest frontier`."""
