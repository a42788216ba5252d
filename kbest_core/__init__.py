"""The k cheapest awards of a tender."""
