"""`python -m fleet_design.cli`."""

import sys

from fleet_design.cli import main

sys.exit(main())
