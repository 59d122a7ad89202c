# A keepout mask for the campus: no flying near the clinic's helipad. Drawn by draw_campus.py.
image: no_fly.png
mode: trinary
resolution: 0.4
origin: [-80.0, -60.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
