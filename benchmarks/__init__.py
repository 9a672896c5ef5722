"""Speed, as ratios to peers measured in the same run."""

import store_tui.ui  # noqa: F401 (it sets Textual's frame rate, and so must come before Textual)
