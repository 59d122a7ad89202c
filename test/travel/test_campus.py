import numpy as np
from PIL import Image
from scipy import ndimage

from fleet_design import design
from fleet_design.examples import CAMPUS_MAP, DEMO_MISSION, NO_FLY_MASK, draw_campus
from fleet_design.formats import load_map, load_mission


def test_the_images_are_what_the_script_draws():
    for path, drawn in (CAMPUS_MAP, draw_campus.campus()), (NO_FLY_MASK, draw_campus.no_fly_zone()):
        with Image.open(path.with_suffix(".png")) as kept:
            # Versions of Pillow may disagree on the pixels along an edge.
            assert (np.asarray(kept) != np.asarray(drawn)).mean() < 0.005


def test_all_the_paving_is_connected():
    assert ndimage.label(~load_map(CAMPUS_MAP).as_obstacles())[1] == 1


def test_the_demo_shows_a_mixed_fleet_and_several_reasons():
    demo = load_mission(DEMO_MISSION)
    plan = design(demo, iterations=2000, threads=1)
    kinds = [demo.robot_type(robot.type).kind for robot in plan.robots]
    assert kinds.count("ground") >= 2
    assert kinds.count("aerial") >= 1
    reasons = {"no_capable_type", "unaffordable", "unreachable", "deadline", "traded_off"}
    assert {task.reason for task in plan.unserved} == reasons
