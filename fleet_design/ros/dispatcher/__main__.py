import sys

from fleet_design.ros.dispatcher import main

sys.exit(main())
