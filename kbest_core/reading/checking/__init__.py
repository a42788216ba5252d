"""Stage 4: from quotes to a checked auction."""
