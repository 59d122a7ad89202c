"""A way home that is longer than the forecast takes it for."""

import pytest

from execution_support import rover, run_until, shift
from fleet_design.model import Charger, Lane, SiteGraph, Task
from fleet_design.simulation import Breakdown, Simulation

CORNERS = {"a": (0, 0), "b": (40, 0), "c": (40, 10), "d": (0, 10)}
RING = SiteGraph(
    CORNERS, tuple(Lane(*way) for side in ("ab", "bc", "cd", "da") for way in (side, side[::-1]))
)


def behind_a_disabled_robot(battery):
    """The charger is 15 m from home, and 85 m once rover_2 has broken down between them."""
    tasks = [Task("far", (25, 0), service_time=10), Task("near", (8, 0), service_time=100)]
    tug = rover(battery=battery, charge_time=20, idle_drain=0)
    site, plan = shift(
        tasks, ["far", "near"], [tug], 0.1, graph=RING, chargers=[Charger("c", (15, 0))]
    )
    simulation = Simulation(site, plan)
    simulation.world.schedule(Breakdown(25, "rover_2", silent=True))
    run_until(simulation, 30)
    simulation.world.robots["rover_1"].battery_left = 40
    return simulation


@pytest.mark.parametrize(("battery", "state"), [(130, "parked"), (70, "failed")])
def test_a_robot_does_not_go_back_to_a_charger_for_ever(battery, state):
    report = behind_a_disabled_robot(battery).run(until=600)
    assert (report.state, report.robots[0].state) == ("finished", state)
