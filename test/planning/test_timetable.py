from dataclasses import astuple

from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.planning.timetable import robot_plan, robot_plans
from support import mission, robot_type

DRONE = robot_type("drone", kind="aerial", speed=2, altitude=6, climb_speed=3, stop_time=1)
SURVEY = mission([Task("a", (8, 0), release=10, service_time=5)], [DRONE])


def waypoints(instance):
    return [
        astuple(point)[:5]
        for point in robot_plan(instance, instance.problem.timed(0, [0]), "drone_1").waypoints
    ]


def test_a_uav_takes_off_waits_serves_and_lands():
    assert waypoints(prepare(SURVEY)) == [
        (0, 0, 0, 0, None),
        (0, 0, 6, 2, None),
        (8, 0, 6, 7, "a"),  # 4 s of flight and 1 s to stop
        (0, 0, 6, 19, None),  # it leaves at 15 s
        (0, 0, 0, 21, None),
    ]


def test_a_margin_stretches_travel_but_not_stops_or_service():
    assert [point[3] for point in waypoints(prepare(SURVEY, 0.5))] == [0, 3, 10, 21, 24]


def test_any_type_name_gives_a_distinct_namespace():
    names = ["MiR 250", "MiR/250", "3D scanner", "Kühl__wagen!", "无人机"]
    asked = mission([(1, 0)] * len(names), [robot_type(name) for name in names])
    instance = prepare(asked)
    robots = robot_plans(
        instance, [instance.problem.timed(index, [index]) for index in range(len(names))]
    )
    assert [robot.name for robot in robots] == [
        "MiR_250_1",
        "MiR_250_2",
        "robot_3D_scanner_1",
        "Kuhl_wagen_1",
        "robot_1",
    ]
