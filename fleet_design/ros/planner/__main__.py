import sys

from fleet_design.ros.planner import main

sys.exit(main())
