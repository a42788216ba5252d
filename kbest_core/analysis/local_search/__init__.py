"""Local search over awards, which the menu and the trade-offs share."""
