"""Six virtual AGVs work a shift on shared lanes, in real time, judged by their own states."""

import json
import math
import signal
from itertools import product

import pytest

from execution_support import shift as planned_shift
from fleet_design import save_mission, save_plan
from fleet_design.model import Charger, Flow, Lane, SiteGraph
from fleet_design.travel import deploy
from robots_support import NEAR, PATIENCE, PEERS, ROOT, least_gap, stays, wait_for
from ros_support import Domain
from support import robot_type
from vda5050_support import PALLET, Floor, time_of

LONGEST_RUN = 420  # seconds
pytestmark = pytest.mark.timeout(LONGEST_RUN + 2 * PATIENCE)

AGV = robot_type(
    "agv",
    cost=1,
    speed=3,
    radius=0.4,
    stop_time=1,
    capacity=1,
    battery=40,  # too little for two transports
    battery_reserve=0.15,
    idle_drain=0,
    charge_time=10,
    dock_time=3,
)
# Each is at the end of a spur, off a crossing of the grid.
SPURS = {
    "saw": ((-3, 5), (0, 5)),
    "kiln": ((0, 13), (0, 10)),
    "lathe": ((5, 13), (5, 10)),
    "paint": ((15, 13), (15, 10)),
    "store": ((18, 5), (15, 5)),
    "gate": ((18, 0), (15, 0)),
    "west": ((-3, 0), (0, 0)),
    "north": ((10, 13), (10, 10)),
    "depot": ((10, -4), (10, 0)),
}


TOURS = [
    "+a_1 a_1",
    "+b_1 b_1 west:8 +a_3 a_3",
    "+c_1 c_1 north:8 +b_3 b_3",
    "+a_2 a_2",
    "+b_2 b_2",
    "+c_2 c_2",
]


def workshop():
    """A mission and its plan, whose ways cross and meet head-on."""
    nodes = {f"x{x}y{y}": (x, y) for x, y in product((0, 5, 10, 15), (0, 5, 10))}
    pairs = [(a, b) for a, b in product(nodes, nodes) if math.dist(nodes[a], nodes[b]) == 5]
    for name, (end, (x, y)) in SPURS.items():
        nodes[name] = end
        pairs += [(name, f"x{x}y{y}"), (f"x{x}y{y}", name)]
    handling = {"pickup_time": 2, "service_time": 2, "action": "drop", "pickup_action": "pick"}
    handling |= {"parameters": PALLET, "pickup_parameters": PALLET}
    flows = [
        Flow(origin, destination, id=name, per_hour=450, end=8 * count, within=300, **handling)
        for name, origin, destination, count in [
            ("a", "saw", "store", 3),
            ("b", "paint", "kiln", 3),
            ("c", "gate", "lathe", 2),
        ]
    ]
    return planned_shift(
        [],
        TOURS,
        [AGV],
        time_margin=0.2,
        budget=6,
        depot="depot",
        graph=SiteGraph(nodes, tuple(Lane(*pair) for pair in pairs)),
        places={name: end for name, (end, _) in SPURS.items()},
        chargers=[Charger(name, name, slots=1) for name in ("west", "north")],
        flows=flows,
        shift=600,
    )


class Shift:
    def __init__(self, floor):
        self.floor, (self.mission, self.plan) = floor, workshop()
        names = {"mission": "m.yaml", "plan": "p.json", "journal": "j.json", "report": "r.json"}
        self.files = {key: floor.folder / name for key, name in names.items()}
        save_mission(self.mission, self.files["mission"])
        save_plan(self.plan, self.files["plan"])
        self.spots = deploy(self.mission, self.plan).spots
        self.places = {name: spot.start for name, spot in self.spots.items()}

    def run(self, **variables):
        mission, plan, journal, report = self.files.values()
        given = "--broker", self.floor.url, "--journal", journal, "--output", report
        return self.floor.run_ours(mission, plan, *given, **variables)

    def judge(self):
        """Holds the report against the vehicles' states, and gives its tasks by id."""
        floor, start = self.floor, json.loads(self.files["journal"].read_text())["started_at"]
        commands = floor.require_valid_commands()
        tracks, picks, drops = floor.tracks(start), floor.deeds("pick"), floor.deeds("drop")
        gap = least_gap(self.mission, self.plan, tracks)
        print(f"{commands} valid commands; least gap {gap:.2f} m")
        assert gap > 0
        claims = {
            task["id"]: task for task in json.loads(self.files["report"].read_text())["tasks"]
        }
        for task in self.mission.all_tasks:
            claim, deeds = claims[task.id], picks[task.id] + drops[task.id]
            count = {"served": 2, "late": 2, "stranded": 1, "failed": 0}[claim["state"]]
            assert [serial for serial, *_ in deeds] == [claim["robot"]] * count, claim
            for (serial, time, place), stop in zip(deeds, (task.pickup, task), strict=False):
                assert math.dist(place, stop.position) < NEAR
                assert claim["state"] == "late" or stays(tracks[serial], stop, time - start)
        return claims

    def require_a_clean_run(self):
        assert {claim["state"] for claim in self.judge().values()} == {"served"}
        batteries = [each["batteryState"] for _, t, each in self.floor.messages if t == "state"]
        assert any(each["charging"] for each in batteries)
        for name, spot in self.spots.items():
            at = self.floor.state(name)["agvPosition"]
            assert math.dist((at["x"], at["y"]), spot.end) < NEAR


@pytest.fixture
def shift(tmp_path):
    with Floor(tmp_path) as floor:
        yield Shift(floor)


def test_fleet_design_run_with_a_pause_and_ctrl_c(shift):
    """The first half is on the oldest paho-mqtt that we allow."""
    floor = shift.floor
    floor.start_agvs(AGV, shift.places)
    first = shift.run(PYTHONPATH=f"{PEERS / 'paho-1.6'}:{ROOT}")
    wait_for(lambda: any(floor.state(name)["driving"] for name in shift.places), "traffic")
    first.send_signal(signal.SIGUSR1)
    wait_for(lambda: all(floor.state(name)["paused"] for name in shift.places), "the pause")
    first.send_signal(signal.SIGUSR2)
    wait_for(lambda: "served" in floor.output(first), "a delivery")
    wait_for(lambda: any(floor.state(name).get("loads") for name in shift.places), "a load")
    first.send_signal(signal.SIGINT)
    assert first.wait(PATIENCE) == 130, floor.output(first)
    wait_for(lambda: not any(floor.state(name)["nodeStates"] for name in shift.places), "a halt")

    second = shift.run()
    assert second.wait(LONGEST_RUN) == 0, floor.output(second)
    shift.require_a_clean_run()
    third = shift.run()
    assert third.wait(PATIENCE) == 2 and "--start-over" in floor.output(third)


def test_the_dispatcher(shift):
    shift.floor.start_agvs(AGV, shift.places)
    given = {"ground.driver": "vda5050", "vda5050.broker": shift.floor.url} | shift.files
    with Domain(shift.floor.folder) as ros:
        node = ros.start(
            "fleet_design.ros.dispatcher", auto_execute=True, exit_when_done=True, **given
        )
        assert node.popen.wait(LONGEST_RUN) == 0, node.output
    shift.require_a_clean_run()


def test_a_broker_restarts_and_a_loaded_vehicle_drops_out(shift):
    floor, places = shift.floor, dict(shift.places)
    victim = "agv_1"
    doomed = floor.start_agvs(AGV, {victim: places.pop(victim)})
    floor.start_agvs(AGV, places)
    run = shift.run()

    wait_for(lambda: sum(floor.state(name)["driving"] for name in places) > 1, "traffic")
    floor.broker.terminate()
    floor.broker.wait(PATIENCE)
    wait_for(lambda: f"{victim}: the broker" in floor.output(run), "the loss to be noticed")
    floor.start_broker()

    def is_loaded_on_the_grid():
        state = floor.state(victim)
        at = state["agvPosition"]
        return state.get("loads") and 1 < at["x"] < 14 and 0 <= at["y"] <= 10

    wait_for(is_loaded_on_the_grid, "a load", LONGEST_RUN)
    doomed.kill()
    assert run.wait(LONGEST_RUN) == 1, floor.output(run)
    assert f"{victim}: its connection is broken, for 30 s" in floor.output(run)

    claims = shift.judge()
    stranded = claims["a_1"]
    poses = [each for serial, _, each in floor.messages if serial == victim]
    at = max((each for each in poses if "agvPosition" in each), key=time_of)["agvPosition"]
    assert (stranded["state"], stranded["robot"]) == ("stranded", victim)
    assert math.dist(stranded["stranded_at"], (at["x"], at["y"])) < NEAR
    # What else it cuts off depends on how far its base had been released.
    assert any(claim["state"] == "served" for claim in claims.values())
