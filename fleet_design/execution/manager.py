"""The fleet manager: every robot's progress through traffic, step by step."""

import math
from collections.abc import Mapping, Sequence
from itertools import dropwhile

from fleet_design.drivers.driver import Driver, Job
from fleet_design.execution.action_runner import ActionRunner
from fleet_design.execution.assignment import Assignment
from fleet_design.execution.chargers import Chargers
from fleet_design.execution.itinerary import Itineraries
from fleet_design.execution.journal import Journal
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Distances, Legs
from fleet_design.execution.progress import MissionState, MissionStatus
from fleet_design.execution.reactions import react
from fleet_design.execution.replanning import Replanner
from fleet_design.execution.robot import Event, Robot
from fleet_design.execution.settings import Settings
from fleet_design.execution.status import robot_status, task_statuses
from fleet_design.execution.stops import planned_stops
from fleet_design.model import Mission, Plan, Task
from fleet_design.traffic import assign_parking

_AT_A_DOCK = 1.5  # metres from a bay: docking moves a robot on from where it was sent
_AIRBORNE = 1.0  # metres


class FleetManager:
    """One run of a plan. Call `start`, and then `step` ten or more times a second."""

    def __init__(
        self, mission: Mission, plan: Plan, drivers: Mapping[str, Driver], settings: Settings
    ) -> None:
        self.mission, self._plan = mission, plan
        self.state: MissionState = "starting"
        self.robots: dict[str, Robot] = {}
        self.ledger = ledger = Ledger(mission, plan)
        types = list(dict.fromkeys(mission.robot_type(tour.type) for tour in plan.robots))
        distances = Distances(mission, types, list(ledger.tasks.values()))
        spots = assign_parking(mission, plan)
        for tour in plan.robots:
            spot = spots[tour.name]
            legs = Legs(distances, mission.robot_type(tour.type), spot)
            robot = Robot(tour.name, legs, drivers[tour.name], ledger, settings)
            robot.assign(planned_stops(tour, legs, ledger.tasks, mission.chargers))
            # The plan has it leave from the depot itself.
            way_out = math.dist(spot.start, mission.start_of(robot.type))
            robot.departure = tour.departure - way_out / robot.type.speed
            self.robots[tour.name] = robot
        robots = list(self.robots.values())
        self._chargers = chargers = Chargers(mission, plan, robots)
        self._itineraries = Itineraries(mission, plan, spots, self.robots, chargers)
        slots = {id_: len(bays) for id_, bays in chargers.bays.items()}
        replanner = Replanner(distances, slots, plan.time_margin, settings.replan_time_limit)
        self.assignment = Assignment(
            robots, ledger, chargers, replanner if settings.replanning else None
        )
        self._started_at = self._elapsed = 0.0

    @property
    def is_active(self) -> bool:
        return self.state in ("running", "paused")

    @property
    def revision(self) -> int:
        """It grows with each change that a restart must know of."""
        return self.ledger.revision

    def start(self, now: float, journal: Journal | None = None) -> None:
        """Begin, or go on from a journal. Deadlines then still count from the first start."""
        self.state, self._started_at = "running", now
        if journal is None:
            return
        self._elapsed = max(journal.elapsed, now - journal.started_at)
        self._started_at = now - self._elapsed
        self.ledger.restore(journal)
        for robot in self.robots.values():
            self._take_over(robot, journal)
        self.assignment.outdate("going on from an earlier run")

    def step(self, now: float) -> None:
        if not self.is_active:
            return
        # A clock that jumps back must not give time back.
        self._started_at = min(self._started_at, now - self._elapsed)
        self._elapsed = elapsed = now - self._started_at
        robots, is_paused = self.robots.values(), self.state == "paused"
        for robot in robots:
            self._handle(robot, robot.observe(elapsed))
        self.assignment.adopt_new_plan(elapsed)
        for robot in () if is_paused else robots:
            robot.leave_if_due()
        grants = self._itineraries.grants(elapsed)
        for robot in robots:
            self._handle(robot, robot.act(grants[robot.name], is_paused=is_paused))
        if not is_paused:
            self.assignment.review(elapsed)
            if self.assignment.is_settled and all(robot.is_done for robot in robots):
                self._end("finished")

    def pause(self) -> None:
        """Stop the robots. The mission's clock goes on, as deadlines and batteries do."""
        if self.state == "running":
            self.state = "paused"
            for robot in self.robots.values():
                robot.driver.pause()

    def resume(self) -> None:
        if self.state == "paused":
            self.state = "running"
            self.assignment.outdate("the mission was paused")
            for robot in self.robots.values():
                robot.driver.resume()

    def cancel(self) -> None:
        self._end("cancelled")

    def change_tasks(self, add: Sequence[Task] = (), withdraw: Sequence[str] = ()) -> None:
        """Add and withdraw tasks. An `InputError` leaves the mission as it was."""
        self.ledger.change(add, withdraw)
        self.assignment.outdate(f"{len(add)} tasks added and {len(withdraw)} withdrawn")

    def status(self) -> MissionStatus:
        return MissionStatus(
            state=self.state,
            elapsed=self._elapsed,
            replans=self.assignment.replans,
            robots=tuple(robot_status(self.robots[tour.name], tour) for tour in self._plan.robots),
            tasks=task_statuses(self.ledger, self.robots, is_active=self.is_active),
        )

    def journal(self) -> Journal:
        ledger, robots = self.ledger, self.robots.items()
        # A load on a robot that this plan lacks stays where the last journal had it.
        absent = {e.robot: e.stranded_at for e in ledger.entries.values() if e.stranded_at}
        return Journal(
            started_at=self._started_at,
            elapsed=self._elapsed,
            state=self.state,
            batteries={name: robot.battery_left for name, robot in robots},
            records=tuple(zip(ledger.tasks.values(), ledger.entries.values(), strict=True)),
            positions=absent | {name: robot.position[:2] for name, robot in robots},
            aboard=dict(ledger.aboard),
            begun=dict(ledger.begun),
        )

    def _take_over(self, robot: Robot, journal: Journal) -> None:
        """From the fleet manager that wrote the journal."""
        now, ledger = self._elapsed, self.ledger
        if robot.name in journal.positions:
            robot.position = *journal.positions[robot.name], 0.0
        self._handle(robot, robot.observe(now))
        if robot.driver.charge is None:
            hovered = now - journal.elapsed if robot.position[2] > _AIRBORNE else 0.0
            left = journal.batteries.get(robot.name, robot.type.battery)
            robot.battery_left = max(0.0, left - hovered)
        ledger.settle(robot.name, robot.driver.loads)
        if math.dist(robot.position, (*robot.parking, 0.0)) > robot.settings.arrival_tolerance:
            robot.is_parked, robot.has_left = False, True
        charger = self._chargers.at(robot.position[:2], _AT_A_DOCK)
        if charger and charger.takes(robot.type):
            job = Job("undock", charger.id, charger.position)
            robot.undocking = ActionRunner(robot.driver, job, robot.settings)
        robot.assign(
            dropwhile(
                lambda v: (
                    not ledger.is_open(v.task) if v.task else v.kind == "charge" and v.end < now
                ),
                robot.stops,
            )
        )

    def _handle(self, robot: Robot, event: Event | None) -> None:
        if event:
            react(self.assignment, robot, event)

    def _end(self, state: MissionState) -> None:
        was_paused, self.state = self.state == "paused", state
        self.assignment.close()
        for robot in self.robots.values():
            robot.pilot.halt()
            if was_paused:  # or it would ignore the next mission
                robot.driver.resume()
