"""Exports and saved events."""
