"""Where the tests find their data."""

import json
import os
from pathlib import Path

ROOT = Path(__file__).parent.parent
WORKED = ROOT / "tests" / "data"
REFERENCE = Path(os.environ.get("STORE_REFERENCE_DIR") or ROOT.parent / "shared" / "reference")


def expected(folder):
    """The expected results of one reference folder, by data set; empty where the data are absent."""
    path = REFERENCE / folder / "expected.json"
    return json.loads(path.read_text(encoding="utf-8")) if REFERENCE.is_dir() else {}
