"""The Textual app. It computes nothing: it sends edits to the workspace and draws what comes back."""
