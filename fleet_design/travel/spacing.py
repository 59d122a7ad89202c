"""How finely routes are sampled, and how far they keep from obstacles, in metres."""

STEP = 0.53  # the most between two samples of a route: just over the lattice's diagonal

WALL_GAP = 0.12  # kept from obstacles, where there is room
TIGHT = 0.08  # with less room than this, a robot creeps
CREEP = 0.4  # m/s
LEAST_ROOM = 0.015  # with less, it does not try

BESIDE_A_LANE = 0.1  # a robot does not leave a lane for a point that is this near it
