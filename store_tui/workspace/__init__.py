"""The project: items, the references between them, cached evaluation, undo and the TOML file."""
