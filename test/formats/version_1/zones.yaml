image: zones.pgm
mode: trinary
resolution: 1
origin: [12, 5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
