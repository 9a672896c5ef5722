"""Trying changes to a project without making them, and what follows from each."""
