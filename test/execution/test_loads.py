"""Whatever fails and however often the fleet manager restarts, each load is accounted for."""

import random

import pytest

from execution_support import outcomes, rover, run_until, shift, transport
from fleet_design import design
from fleet_design.execution.journal import Journal
from fleet_design.model import Charger, Task
from fleet_design.simulation import Breakdown, Disturbances, Simulation
from support import mission


class Cargo:
    """Where the loads really are, by the actions that the robots complete."""

    def __init__(self, simulation, *, tells):
        self.aboard = {name: set() for name in simulation.manager.robots}
        self.picked, self.delivered = set(), set()
        for name, robot in simulation.manager.robots.items():
            self._watch(robot.driver, self.aboard[name], robot.type.capacity, tells)

    def _watch(self, driver, aboard, capacity, tells):
        work = driver.work
        driver.loads = frozenset() if tells else None

        def watched(now, job):
            outcome = work(now, job)
            if job.action and outcome and outcome.kind == "done":
                if job.kind == "pickup":
                    assert job.subject not in self.picked and len(aboard) < capacity
                    self.picked.add(job.subject)
                    aboard.add(job.subject)
                else:
                    aboard.remove(job.subject)
                    self.delivered.add(job.subject)
                driver.loads = frozenset(aboard) if tells else None
            return outcome

        driver.work = watched


def restart(simulation, site, plan, folder, journal=None):
    (journal or simulation.manager.journal()).save(folder / "journal.json")
    simulation.manager.cancel()
    simulation.restart(site, plan, Journal.load(folder / "journal.json"))


def random_shift(dice):
    spots = [(4 * x, 4 * y) for x in range(-3, 4) for y in range(-3, 4) if abs(x) + abs(y) > 1]
    plug, *stations = dice.sample(spots, 6)
    tasks = [
        transport(
            f"t{n}",
            *dice.sample(stations, 2),
            pickup={"action": "pick", "release": 8 * n},
            action="drop",
            deadline=8 * n + 90,
        )
        for n in range(8)
    ]
    tug = rover(
        battery=160, capacity=2, charge_time=40, idle_drain=0.2, battery_reserve=0.1, speed=1.5
    )
    return mission(
        tasks, [tug], budget=3, shift=1000, chargers=[Charger("c", plug)], prefer="early"
    )


@pytest.mark.parametrize("seed", range(8))
def test_no_load_is_forgotten_or_delivered_twice(seed, tmp_path):
    dice = random.Random(seed)
    site = random_shift(dice)
    plan = design(site, iterations=50, threads=1, time_margin=0.3)
    name, at = dice.choice(plan.robots).name, dice.uniform(5, 80)
    breakdowns = [Breakdown(at, name, **dice.choice([{"silent": True}, {"speed_factor": 0}]))]
    breakdowns += [Breakdown(at + 45, name)] * dice.randint(0, 1)
    day = Disturbances(handling=0.5, failures=0.3, seed=seed)
    simulation = Simulation(site, plan, breakdowns, disturbances=day)
    cargo = Cargo(simulation, tells=seed % 2)

    def check(_):
        ledger = simulation.manager.ledger
        assert ledger.aboard == {id_: name for name, ids in cargo.aboard.items() for id_ in ids}
        assert set(ledger.tasks) - ledger.open_ids == cargo.delivered

    for until in sorted(dice.uniform(5, 120) for _ in range(3)):
        simulation.run(check, until)
        restart(simulation, site, plan, tmp_path)
    report = simulation.run(check, until=2000)
    assert report.state == "finished"
    for task in report.tasks:
        assert task.state in ("served", "late", "failed", "stranded")
        if task.id in cargo.picked - cargo.delivered:
            assert task.state == "stranded" and task.id in cargo.aboard[task.robot]
            true_place = simulation.world.robots[task.robot].body.pose[:2]
            assert task.stranded_at == pytest.approx(true_place, abs=1)
    assert simulation.world.contacts == 0


@pytest.mark.parametrize("kind", ["pickup", "task"])
def test_an_action_that_ended_unheard_is_not_repeated_if_the_robot_tells_its_loads(kind, tmp_path):
    task = transport("a", (5, 0), (5, 8), pickup={"action": "pick"}, action="drop")
    simulation = Simulation(*(both := shift([task], ["+a a"])))
    cargo, journal = Cargo(simulation, tells=True), None
    while not (cargo.picked if kind == "pickup" else cargo.delivered):
        journal = simulation.manager.journal()
        simulation.step()
    restart(simulation, *both, tmp_path, journal)
    assert simulation.run().success
    assert cargo.delivered == {"a"}


def test_a_load_stays_with_its_robot_when_the_restart_has_another_plan(tmp_path):
    tasks = [Task("first", (-5, 0)), transport("a", (5, 0), (5, 18)), Task("last", (-9, 0))]
    simulation = Simulation(*shift(tasks, ["first last", "+a a"]))
    run_until(simulation, 14)
    restart(simulation, *shift(tasks, ["first +a a", "last"]), tmp_path)
    report = simulation.run()
    assert outcomes(report)["a"] == ("served", "rover_2")
    assert report.tasks[1].actual_pickup < 14


def test_a_load_on_a_robot_that_the_new_plan_lacks_stays_stranded(tmp_path):
    tasks = [Task("first", (-5, 0)), transport("a", (5, 0), (5, 18))]
    simulation = Simulation(*shift(tasks, ["first", "+a a"]))
    run_until(simulation, 14)
    place = simulation.manager.robots["rover_2"].position[:2]
    for _ in range(2):
        restart(simulation, *shift(tasks, ["first +a a"]), tmp_path)
        task = simulation.run().tasks[1]
        assert (task.state, task.robot, task.stranded_at) == ("stranded", "rover_2", place)
