"""Dialogs: boxes over the screen that take the keys until they close."""
