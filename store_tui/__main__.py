import sys

from store_tui.cli import main

sys.exit(main())
