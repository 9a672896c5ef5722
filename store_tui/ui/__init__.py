"""The Textual app. It computes nothing: it sends edits to the workspace and draws what comes back."""

import os

# A result that arrives just after a repaint waits for the next frame. Textual reads this when it is imported.
os.environ.setdefault("TEXTUAL_FPS", "240")
