"""How large the input may be. Past these it is refused at once; docs/limits.md says why."""

MAX_TASKS = 10_000  # of one trip, whose travel times are kept for each pair of tasks
MAX_SHIFT_TASKS = 40_000  # with the flows' transports; a shift's travel is between places
MAX_PLACES = 100_000  # a layout may name each of its nodes
MAX_FLOWS = 10_000  # a full from-to matrix of 100 places
MAX_CHARGERS = 1_000
MAX_ZONES = 10_000
MAX_ROBOT_TYPES = 1_000
MAX_ROBOTS = MAX_TASKS
MAX_NAME_LENGTH = 256
MAX_CAPABILITIES = 1_000  # of one type or task
MAX_PARAMETERS = 100  # of one action, and items in each

# Types that cross different ground each need a matrix of 8 bytes per pair of tasks or places.
MAX_MATRIX_BYTES = 3_200_000_000

MAX_MAP_CELLS = 8192 * 8192
MAX_GRAPH_NODES = 100_000
MAX_GRAPH_EDGES = 300_000  # each is one lane or two

MAX_FILE_BYTES = 16_000_000  # missions, tables and maps' YAML files
MAX_LARGE_FILE_BYTES = 64_000_000  # graphs
MAX_PLAN_BYTES = 200_000_000  # 20,000 transports, with 50 waypoints on the way to each stop
MAX_IMAGE_BYTES = 8 * MAX_MAP_CELLS
MAX_NESTING = 32
MAX_VALUES = 600_000  # in a mission, with every YAML alias written out
MAX_YAML_CONTAINERS = 100_000  # they are slow to read; a transport has about five
MAX_LARGE_FILE_VALUES = 3_000_000
MAX_PLAN_VALUES = 10_000_000
MAX_UNPACKED_BYTES = 64_000_000  # of a workbook, without its pictures
MAX_SHEET_CELLS = 2_000_000  # the most tasks, with 50 columns
MAX_TABLE_ROWS = 1_100_000  # a spreadsheet may export its million empty rows

# Magnitudes: far beyond any site, yet small enough that sums stay finite and precise.
MAX_METRES = 1e8
MAX_SECONDS = 1e9
MAX_AMOUNT = 1e15  # of a cost or a reward
MIN_REWARD = 1e-6  # plans are compared to eight decimals, so less would count as none
MAX_PER_HOUR = 1e6
MAX_IDLE_DRAIN = 1e3
MIN_SPEED = 1e-6
MAX_SPEED = 1e6
MIN_RATE = 1e-3  # of acceleration or turning
MAX_BODY = 100.0  # metres of length or width; more is a figure in millimetres
MIN_RESOLUTION = 1e-4
MAX_RESOLUTION = 1e4
