"""Stage 3: from tables to quotes, and which sheets of them to use."""
