"""Checks on the layout of the source. They need no build."""
