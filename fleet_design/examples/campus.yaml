# A made-up campus, 160 m by 120 m, drawn by draw_campus.py.
# Buildings, trees and cars are occupied. Lawns and the pond are unknown, and so blocked too.
image: campus.png
mode: trinary
resolution: 0.2
origin: [-80.0, -60.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
