image: site.pgm
mode: trinary
resolution: 2
origin: [-1, -1, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
