"""A scenario beside its baseline, and the questions that can be asked of it."""
