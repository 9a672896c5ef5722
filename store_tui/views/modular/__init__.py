"""The results of a modular program."""
