import sys

from fleet_design.ros.simulator import main

sys.exit(main())
