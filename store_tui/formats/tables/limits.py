"""The largest tables that are read. Each limit is far above real use."""

MAX_FILE_BYTES = 50 * 2**20
MAX_ROWS = 1_500_000
MAX_COLUMNS = 1_000
MAX_CELLS = 6_000_000
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_WORKBOOK_MEMORY = 2**30
MAX_WORKBOOK_SECONDS = 60
