"""Which robot has which task: when to plan again, and how a new plan is taken up."""

import logging
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from fleet_design.execution.forecast import foreseen_trouble
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.replanning import Deployed, Replanner
from fleet_design.execution.robot import Robot
from fleet_design.execution.ways import Visit
from fleet_design.model import Task

_log = logging.getLogger(__name__)

_FORECAST_INTERVAL = 1.0  # seconds
_GRACE = 5.0  # seconds after a new plan before a forecast may call for another
_IMMINENT = 2.0  # seconds before its service from which a task stays with its robot


class Assignment:
    """New plans are made on a thread of their own, while the robots carry on.

    Every open task is with exactly one robot, or is failed, or awaits a plan that is to come.
    """

    def __init__(self, robots: Sequence[Robot], ledger: Ledger, replanner: Replanner) -> None:
        self.replans = 0
        self.new_plan: Future[dict[str, list[Visit]]] | None = None  # while one is being made
        self._robots, self._ledger, self._replanner = robots, ledger, replanner
        self._thread = ThreadPoolExecutor(1, "replanning")
        self._is_outdated = False
        self._next_forecast = 0.0
        self._committed: set[Task] = set()  # left out of the plan being made, as all but served
        self._barred: dict[Robot, dict[Task, str]] = {robot: {} for robot in robots}
        if robots:
            replanner.prepare(tuple(ledger.tasks.values()))

    @property
    def is_settled(self) -> bool:
        return self.new_plan is None and not self._is_outdated

    def outdate(self, reason: str, level: int = logging.INFO) -> None:
        """Call for a new plan. Tasks that are no longer open leave the tours at once."""
        _log.log(level, "Planning again: %s", reason)
        self._is_outdated = True
        for robot in self._robots:
            robot.assign(self._still_to_do(robot, robot.visits))

    def bar(self, robot: Robot, task: Task, cause: str) -> None:
        """The robot has tried to get to the task, and cannot."""
        self._barred[robot][task] = f"{robot.name} cannot reach {task.id}: {cause}"
        self.outdate(self._barred[robot][task], logging.WARNING)

    def review(self, now: float) -> None:
        """Begin a new plan, if one is called for or a robot's tour no longer holds."""
        if self.is_settled and now >= self._next_forecast:
            self._next_forecast = now + _FORECAST_INTERVAL
            for robot in self._robots:
                if trouble := foreseen_trouble(robot, now):
                    self.outdate(trouble)
        if self._is_outdated and self.new_plan is None:
            self._is_outdated, self._committed = False, set()
            deployed = [self._deploy(robot, now) for robot in self._working]
            wanted = self._ledger.open_ids - {task.id for task in self._committed}
            tasks = tuple(self._ledger.tasks.values())
            self.new_plan = self._thread.submit(
                self._replanner.replan, tasks, wanted, deployed, now
            )

    def adopt_new_plan(self, now: float) -> None:
        """If one is ready: less whatever has been settled while it was being made."""
        if self.new_plan is None or not self.new_plan.done():
            return
        tours, self.new_plan = self.new_plan.result(), None
        self.replans += 1
        self._next_forecast = now + _GRACE
        kept = {
            robot: robot.visits[0]
            for robot in self._working
            if robot.state == "serving" or robot.task in self._committed
        }
        taken = {visit.task for visit in kept.values()}
        for robot in self._working:
            tour = tours.get(robot.name, list(robot.visits)[-1:])
            visits = [each for each in self._still_to_do(robot, tour) if each.task not in taken]
            if robot.visits or len(visits) > 1:  # a parked robot need not go home
                robot.assign([kept[robot], *visits] if robot in kept else visits)

        assigned = {visit.task for robot in self._robots for visit in robot.visits}
        for task in filter(self._ledger.is_open, self._ledger.tasks.values()):
            if task in assigned or self._is_outdated:
                self._ledger.update(task.id, state="pending", detail="")
            else:
                self._give_up(task)

    def close(self) -> None:
        self.new_plan = None
        self._thread.shutdown(wait=False, cancel_futures=True)

    @property
    def _working(self) -> list[Robot]:
        return [robot for robot in self._robots if not robot.failure]

    def _deploy(self, robot: Robot, now: float) -> Deployed:
        """A robot that serves a task, or is about to, sees it through and starts from there."""
        position, free_at = robot.position, now
        if (task := robot.task) and (robot.is_on_a_leg or robot.arrived_at is not None):
            arrival = robot.arrived_at
            if arrival is None:
                arrival = now + robot.driver.seconds_left * robot.meter.pace
            if (start := max(arrival, task.release)) < now + _IMMINENT + robot.type.stop_time:
                self._committed.add(task)
                position = (*robot.visits[0].place, robot.wayfinder.berth.altitude)
                free_at = max(now, start + task.service_time)
        return Deployed(
            name=robot.name,
            wayfinder=robot.wayfinder,
            position=position,
            free_at=free_at,
            flat_at=now + robot.battery_left,
            pace=robot.meter.pace,
            drag=robot.meter.drag,
            tasks=tuple(visit.task.id for visit in robot.visits if visit.task),
            barred=frozenset(self._barred[robot]),
        )

    def _still_to_do(self, robot: Robot, visits: Sequence[Visit]) -> list[Visit]:
        return [
            visit
            for visit in visits
            if visit.task is None
            or (self._ledger.is_open(visit.task) and visit.task not in self._barred[robot])
        ]

    def _give_up(self, task: Task) -> None:
        causes = [barred[task] for barred in self._barred.values() if task in barred]
        if not any(robot.type.can_serve(task) for robot in self._working):
            causes.insert(0, "no working robot has the capabilities for it")
        detail = causes[-1] if causes else "no robot has a way there, and the battery to get home"
        if self._ledger.entries[task.id].state != "failed":
            _log.warning("Task %s has failed: %s", task.id, detail)
        self._ledger.update(task.id, state="failed", detail=detail)
