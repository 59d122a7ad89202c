import sys

from fleet_design.ros.demo import main

sys.exit(main())
