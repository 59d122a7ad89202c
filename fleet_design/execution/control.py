"""Mission control: every robot's progress and the right of way, step by step."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fleet_design.drivers.driver import Driver
from fleet_design.drivers.kinematics import BRAKING
from fleet_design.execution.assignment import Assignment
from fleet_design.execution.journal import Journal
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.progress import MissionState, MissionStatus, TaskState
from fleet_design.execution.replanning import Replanner
from fleet_design.execution.robot import Event, Robot
from fleet_design.execution.settings import Settings
from fleet_design.execution.ways import Wayfinder
from fleet_design.model import Mission, Plan, Task
from fleet_design.traffic import RightOfWay, assign_berths


class MissionControl:
    """One run of a plan. Call `start`, and then `step` ten or more times a second."""

    def __init__(
        self, mission: Mission, plan: Plan, drivers: Mapping[str, Driver], settings: Settings
    ) -> None:
        self.mission = mission
        self.state: MissionState = "starting"
        self.robots: dict[str, Robot] = {}
        self.ledger = Ledger(mission, plan)
        berths = assign_berths(mission, plan)
        for tour in plan.robots:
            wayfinder = Wayfinder(mission, mission.robot_type(tour.type), berths[tour.name])
            robot = self.robots[tour.name] = Robot(tour, wayfinder, drivers[tour.name], settings)
            robot.visits.extend(wayfinder.planned_visits(tour, plan.time_margin))
        types = {name: robot.type for name, robot in self.robots.items()}
        self._traffic = RightOfWay(mission, types, BRAKING)
        deployed = replace(mission, robot_types=tuple(dict.fromkeys(types.values())))
        replanner = Replanner(deployed, plan.time_margin, settings.replan_time_limit)
        self.assignment = Assignment(list(self.robots.values()), self.ledger, replanner)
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
        self.ledger.restore(journal.records)
        for name, robot in self.robots.items():
            robot.observe(self._elapsed)
            hovered = self._elapsed - journal.elapsed if robot.position[2] > 1 else 0.0
            robot.battery_left = max(0, journal.batteries.get(name, robot.type.battery) - hovered)
        self.assignment.outdate("going on from an earlier run")

    def step(self, now: float) -> None:
        if not self.is_active:
            return
        # A clock that jumps back must not give time back.
        self._started_at = min(self._started_at, now - self._elapsed)
        self._elapsed = elapsed = now - self._started_at
        for robot in self.robots.values():
            self._handle(robot, robot.observe(elapsed))
        self.assignment.adopt_new_plan(elapsed)
        movers = {name: robot.as_traffic() for name, robot in self.robots.items()}
        for name, advice in self._traffic.update(elapsed, movers).items():
            robot = self.robots[name]
            self._handle(robot, robot.act(advice, may_move=self.state == "running"))
        if self.state == "running":
            self.assignment.review(elapsed)
            if self.assignment.is_settled and not any(each.visits for each in self.robots.values()):
                self._end("finished")

    def pause(self) -> None:
        """Stop the robots. The mission's clock goes on, as deadlines and batteries do."""
        self.state = "paused"
        for robot in self.robots.values():
            robot.halt()

    def resume(self) -> None:
        self.state = "running"

    def cancel(self) -> None:
        self._end("cancelled")

    def change_tasks(self, add: Sequence[Task] = (), withdraw: Sequence[str] = ()) -> None:
        """Add and withdraw tasks. An `InputError` leaves the mission as it was."""
        self.ledger.change(add, withdraw)
        self.assignment.outdate(f"{len(add)} tasks added and {len(withdraw)} withdrawn")

    def status(self) -> MissionStatus:
        entries = dict(self.ledger.entries)
        for name, robot in self.robots.items():
            for task in filter(None, (visit.task for visit in robot.visits)):
                is_in_hand = task is robot.task and self.is_active
                state: TaskState = "under_way" if is_in_hand else "pending"
                entries[task.id] = replace(entries[task.id], robot=name, state=state, detail="")
        return MissionStatus(
            state=self.state,
            elapsed=self._elapsed,
            replans=self.assignment.replans,
            robots=tuple(robot.status() for robot in self.robots.values()),
            tasks=tuple(entries.values()),
        )

    def journal(self) -> Journal:
        return Journal(
            started_at=self._started_at,
            elapsed=self._elapsed,
            state=self.state,
            batteries={name: robot.battery_left for name, robot in self.robots.items()},
            records=tuple(
                zip(self.ledger.tasks.values(), self.ledger.entries.values(), strict=True)
            ),
        )

    def _handle(self, robot: Robot, event: Event | None) -> None:
        if event is None:
            return
        if event.task is None:
            self.assignment.outdate(f"{robot.name} has failed: {event.cause}", logging.WARNING)
        elif event.kind == "served":
            self.ledger.record_service(event.task, robot.name, event.start)
            if robot.task is None and self.ledger.has_failures:
                self.assignment.outdate(f"{robot.name} is free, and may save a failed task")
        else:
            self.assignment.bar(robot, event.task, event.cause)

    def _end(self, state: MissionState) -> None:
        self.state = state
        self.assignment.close()
        for robot in self.robots.values():
            robot.halt()
