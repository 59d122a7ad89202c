"""Which robot has which task: when to plan again, and how a new plan is taken up."""

import logging
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from fleet_design.execution.events import Event, MissionEvent, RobotEvent
from fleet_design.execution.exclusions import Exclusion, Exclusions
from fleet_design.execution.following.planned import departure, planned_stops, promise
from fleet_design.execution.following.replanning import Itinerary, Replanner
from fleet_design.execution.forecast import foreseen_delay
from fleet_design.execution.loads import still_to_do
from fleet_design.execution.log import mission_logger
from fleet_design.execution.outlook import is_committed, outlook_of, snapshot
from fleet_design.execution.policy import Policy, Resources
from fleet_design.execution.reserve import guard_battery
from fleet_design.execution.robot import Robot
from fleet_design.execution.stops import PendingStop
from fleet_design.model import Plan, Task

_log = mission_logger(__name__)

_FORECAST_INTERVAL = 1.0  # seconds between two looks at a robot's tour; one robot a step at most
# A new plan knows nothing of traffic, so on a busy floor it does a small delay more harm than good.
_SMALL_DELAY = 30.0  # seconds
_SLOW = 1.15  # times the catalogue's time, from which a robot's delays are its own, and will grow
_GRACE = 5.0  # seconds after a new plan before a forecast may call for another
_GRACE_PER_ROBOT = 0.5  # or this, as a large fleet's plans cost more and one robot is always behind
_MOST_OVERTAKEN = 3  # plans in a row that may be out of date on arrival, before tasks are given up


class FollowPlan(Policy):
    """New plans are made on a thread of their own, while the robots carry on.

    Every open task is with exactly one robot, is failed or stranded, or awaits the next plan.
    """

    def __init__(self, plan: Plan, resources: Resources) -> None:
        self._by_name, self._ledger, self._chargers, distances, settings = resources
        self._robots, mission = list(self._by_name.values()), self._ledger.mission
        promise(self._ledger, mission, plan)
        if self._robots:
            distances.instance_for(tuple(self._ledger.tasks.values()))
        self._ends = {tour.name: tour.departure + tour.duration for tour in plan.robots}
        for tour in plan.robots:
            robot = self._by_name[tour.name]
            robot.assign(
                planned_stops(mission, tour, robot.legs), departure(mission, tour, robot.legs)
            )
        self.exclusions = Exclusions(self._robots)
        slots = {id_: len(bays) for id_, bays in self._chargers.bays.items()}
        replanner = Replanner(distances, slots, plan.time_margin, settings.replan_time_limit)
        self._replanner = replanner if settings.replanning else None
        self._thread = ThreadPoolExecutor(1, "replanning")
        self._is_outdated, self._overtaken = False, 0
        self._next_look, self._looks, self._calm_until = 0.0, 0, 0.0
        self._asked: tuple[Mapping[Task, str | None], dict[str, PendingStop | None]] = {}, {}

    @property
    def is_settled(self) -> bool:
        return self.pending is None and not self._is_outdated

    def planned_end(self, robot: str) -> float:
        return self._ends[robot]

    def notice(self, event: Event) -> None:
        if isinstance(event, MissionEvent) and event.cause:
            self.outdate(event.cause)
        elif isinstance(event, RobotEvent):
            self._react(self._by_name[event.robot], event)

    def review(self, now: float) -> bool:
        self._replan_if_due(now)
        return self.is_settled and all(robot.is_done for robot in self._robots)

    def outdate(self, reason: str, level: int = logging.INFO) -> None:
        """Call for a new plan. What can no longer be done leaves the tours at once."""
        _log.log(level, "Planning again: %s", reason)
        self._is_outdated = True
        for robot in self._working:
            self._assign(robot, robot.stops)

    def _replan_if_due(self, now: float) -> None:
        """Begin a new plan, if one is called for or a robot's tour no longer holds."""
        if self._robots and now >= self._next_look - 1e-6:
            self._next_look = now + _FORECAST_INTERVAL / len(self._robots)
            self._looks += 1
            self._look_ahead(self._robots[self._looks % len(self._robots)], now)
        if not self._is_outdated or self.pending:
            return
        self._is_outdated = False
        if self._replanner is None:
            self._account(self._ledger.open_ids)
            return
        ledger = self._ledger
        snapshots = [snapshot(robot, self.exclusions.of(robot)) for robot in self._working]
        wanted = {ledger.tasks[id_]: ledger.holder(id_) for id_ in ledger.open_ids}
        for robot in snapshots:
            if (stop := robot.committed) and stop.task:
                wanted[stop.task] = robot.name
                if stop.kind == "task":
                    del wanted[stop.task]
        self._asked = wanted, {robot.name: robot.committed for robot in snapshots}
        tasks = tuple(ledger.tasks.values())
        self.pending = self._thread.submit(self._replanner.replan, tasks, wanted, snapshots)

    def assign(self, now: float) -> None:
        """Take up a new plan if one is ready, less what was settled while it was being made."""
        if self.pending is None or not self.pending.done():
            return
        tours, self.pending = self.pending.result(), None
        self.replans += 1
        self._calm_until = now + max(_GRACE, _GRACE_PER_ROBOT * len(self._robots))
        wanted, committed = self._asked
        busy = {robot.task: robot for robot in self._working if is_committed(robot) and robot.task}
        for robot in self._working:
            leaving, stops = tours.get(robot.name, Itinerary(0.0, ()))
            robot.assign(robot.stops, leaving)
            first = committed.get(robot.name)
            if first and robot.stops and robot.stops[0].is_same_stop(first):
                stops = (first, *stops)
            self._assign(
                robot, [v for v in stops if not v.task or busy.get(v.task, robot) is robot]
            )
        planned = {stop.task for tour in tours.values() for stop in tour.stops}
        left_out = {task.id for task in wanted if task not in planned}
        self._account(left_out if self._overtaken < _MOST_OVERTAKEN else self._ledger.open_ids)

    def close(self) -> None:
        self.pending = None
        self._thread.shutdown(wait=False, cancel_futures=True)

    @property
    def _working(self) -> list[Robot]:
        return [robot for robot in self._robots if not robot.failure]

    def _react(self, robot: Robot, event: RobotEvent) -> None:
        name, stop = robot.name, event.stop
        if event.kind == "failed":
            self.outdate(f"{name} has failed: {event.cause}", logging.WARNING)
        elif stop is None:
            if event.kind == "back":  # one that was only trapped has been in nobody's way
                self.exclusions.lift()
            self.outdate(f"{name} is back", logging.WARNING)
        elif event.kind != "done":
            exclusion = Exclusion(f"{name} {event.cause}", may_pass=event.kind == "cut_off")
            self.exclusions.add(robot, stop, exclusion)
            self.outdate(exclusion.cause, logging.WARNING)
        elif stop.kind == "pickup" and all(each.task != stop.task for each in robot.stops):
            self.outdate(f"{name} has a load that its tour does not deliver")
        elif stop.task and not robot.stops and self._ledger.has_failures:
            self.outdate(f"{name} is free, and may save a failed task")

    def _look_ahead(self, robot: Robot, now: float) -> None:
        if robot.failure or (robot.is_parked and not robot.stops):
            return
        outlook, stops = outlook_of(robot)
        verdict = guard_battery(robot, outlook, stops, self._chargers, self.exclusions.of(robot))
        if verdict == "turned_back":
            self.outdate(f"{robot.name} lacks the battery for its next stop")
        elif self._replanner and self.is_settled and now >= self._calm_until:
            least = 0.0 if robot.meter.pace > _SLOW else _SMALL_DELAY
            if verdict == "short":
                self.outdate(f"{robot.name} would lack the battery to get home")
            elif delay := foreseen_delay(outlook, stops, least):
                self.outdate(f"{robot.name} {delay}")

    def _assign(self, robot: Robot, stops: Sequence[PendingStop]) -> None:
        """As far as they can still be made, and after the stop that it is committed to."""
        held = robot.stops[:1] if is_committed(robot) else []
        if held and not (stops and stops[0].is_same_stop(held[0])):
            # At a charger that its new tour does not begin with, it takes only what it needs.
            rest = [stop for stop in stops if not (stop.task and stop.is_same_stop(held[0]))]
            stops = [replace(held[0], level=0.0, end=0.0), *rest]
        ledger, exclusions, capacity = self._ledger, self.exclusions.of(robot), robot.type.capacity
        kept = still_to_do(
            stops, ledger, robot.name, capacity, exclusions, is_at_depot=not robot.has_left
        )
        # It sees through what it has begun, unless the task has been withdrawn.
        is_held = held and (held[0].task is None or ledger.is_open(held[0].task))
        if is_held and not (kept and kept[0] is stops[0]):
            kept.insert(0, stops[0])
        robot.assign(kept)

    def _account(self, hopeless: set[str]) -> None:
        """Note who has each open task. Those that nobody has are given up, or planned again."""
        ledger = self._ledger
        owners = {
            v.task.id: r.name for r in self._robots for v in r.stops if v.task and v.kind == "task"
        }
        is_overtaken = False
        for task in filter(ledger.is_open, ledger.tasks.values()):
            if task.id in hopeless and task.id not in owners and not self._is_outdated:
                self._give_up(task)
                continue
            is_overtaken |= task.id not in owners
            robot = owners.get(task.id) or ledger.holder(task.id) or ""
            ledger.update(task.id, state="pending", robot=robot, detail="", stranded_at=None)
        self._overtaken = self._overtaken + 1 if is_overtaken else 0
        self._is_outdated |= is_overtaken

    def _give_up(self, task: Task) -> None:
        ledger, causes = self._ledger, self.exclusions.causes(task)
        if not any(robot.type.can_serve(task) for robot in self._working):
            causes.insert(0, "no working robot has the capabilities for it")
        if self._replanner is None:
            causes.insert(0, "replanning is off")
        cause = causes[-1] if causes else "no robot has a way there, and the battery to get home"
        was, name = ledger.entries[task.id].state, ledger.holder(task.id)
        if name is None:
            ledger.update(task.id, state="failed", robot="", detail=cause, stranded_at=None)
        elif robot := next((each for each in self._robots if each.name == name), None):
            if not robot.failure:  # it takes up room from now on
                self.exclusions.of(robot).setdefault(task, Exclusion(cause, may_pass=True))
            verb = "may be" if task.id in ledger.begun else "is"
            detail = f"its load {verb} on {name}: {robot.failure or cause}"
            at = robot.position[:2]
            ledger.update(task.id, state="stranded", robot=name, detail=detail, stranded_at=at)
        else:
            detail = f"its load is on {name}, which this plan does not have"
            ledger.update(task.id, state="stranded", robot=name, detail=detail)
        if (entry := ledger.entries[task.id]).state != was:
            _log.warning("Task %s: %s, as %s", task.id, entry.state, entry.detail)
