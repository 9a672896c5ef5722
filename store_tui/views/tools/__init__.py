"""The calculators of the Tools screen. Each is declared once, and listed here."""

from store_tui.views.tools.critical_values import CRITICAL_VALUES
from store_tui.views.tools.demonstration import SAMPLE_SIZE, TEST_TIME
from store_tui.views.tools.distribution import DISTRIBUTION
from store_tui.views.tools.metrics import MTBF, POFOD, UP_DOWN_LOG

CALCULATORS = (DISTRIBUTION, CRITICAL_VALUES, MTBF, UP_DOWN_LOG, POFOD, SAMPLE_SIZE, TEST_TIME)
