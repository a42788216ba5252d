"""Wording that the pages and the commands share."""
