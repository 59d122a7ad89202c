"""Every release must open the files in version_1/. Never edit them; add a folder per version."""

from pathlib import Path

from fleet_design import check, load_mission, load_plan
from fleet_design.model import Lane, RobotType, SpeedMask, Task
from support import grid

FOLDER = Path(__file__).parent / "version_1"


def test_the_mission_with_every_key():
    mission = load_mission(FOLDER / "mission.yaml")
    inspector, drone = mission.robot_types
    slow = drone.speed_mask.grid
    assert (mission.depot, mission.end_depot, mission.budget) == ((0, 0), (2, 0), 70)
    assert mission.map == grid("........ ....#..? ....#... ........", 2, (-1, -1))
    assert (slow.cells.tolist(), drone.speed_mask) == ([[0, 50]], SpeedMask(slow, 100, -1, True))
    assert (drone.kind, drone.altitude, drone.climb_speed) == ("aerial", 4, 2)
    assert inspector == RobotType(
        "inspector",
        cost=25,
        speed=1.5,
        battery=600,
        capabilities="thermal",
        radius=0.35,
        max_count=3,
        owned=1,
        operating_cost=0.01,
        depot=(1, 0),
        end_depot=(1, 2),
        keepout=grid(".#", 1, (12, 5)),
        speed_mask=SpeedMask(slow, 0, 0.01, percent=False),
        avoids_obstacles=True,
        stop_time=1.5,
    )
    times = {"deadline": 150, "release": 10, "service_time": 5}
    assert mission.tasks[0] == Task(
        "007", (7.5, 3), requirements="thermal", reward=2, tolerance=1.5, **times
    )


def test_the_mission_with_a_graph_and_a_task_table():
    mission = load_mission(FOLDER / "lanes.json")
    assert mission.graph.nodes == {"dock": (0, 0), "store": (6, 0)}
    assert set(mission.graph.lanes) == {
        Lane("dock", "store", speed_limit=0.5),
        Lane("store", "dock", speed_limit=0.5),
        Lane("store", "dock", frozenset(["aerial"]), speed_share=0.75),
    }
    times = {"deadline": 300, "release": 10, "service_time": 5}
    assert mission.tasks == (
        Task("crate", (6, 0), requirements="lift", reward=2, tolerance=0.5, **times),
    )


def test_the_plan_still_passes_the_checker():
    plan = load_plan(FOLDER / "plan.json")
    assert (plan.reward, plan.fleet) == (3, {"inspector": 1, "drone": 1})
    assert [(each.task, each.reason) for each in plan.unserved] == [("crate", "no_capable_type")]
    assert not check(load_mission(FOLDER / "mission.yaml"), plan)
