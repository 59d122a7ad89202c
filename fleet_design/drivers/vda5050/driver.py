"""Each leg and each job is one order. A leg's base ends where traffic allows."""

import math
import time
from collections.abc import Callable, Sequence

from fleet_design.drivers.driver import Driver, Job, Outcome, Sample
from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Pose, Position
from fleet_design.drivers.vda5050.actions import action_for, deed_in, has_order
from fleet_design.drivers.vda5050.address import Address
from fleet_design.drivers.vda5050.broker import Broker
from fleet_design.drivers.vda5050.delivery import Delivery
from fleet_design.drivers.vda5050.link import Link
from fleet_design.drivers.vda5050.order import Order, lies_between
from fleet_design.drivers.vda5050.reports import Fix, State
from fleet_design.drivers.vda5050.vehicle import LOST_AFTER, Vehicle
from fleet_design.model import Mission, Point

_ON_A_NODE = 0.05  # metres within which any vehicle takes a node for trivially reachable
_ALL_BUT = 0.3  # metres from the end of a leg, within which cancelling would gain nothing
_UNKNOWN_SPEED = 1.0  # m/s of a vehicle that says only that it is driving


class Vda5050Driver(Driver):
    """Call `listen` before each control step, and also while there is no mission."""

    stall_hint = "is its way blocked?"
    expects_poses = False
    lead = 6.0  # so that an update comes before the vehicle has to brake, with poses a second old
    precision = 0.15  # a vehicle's own tolerance at a node, and our caution in placing one

    def __init__(
        self,
        broker: Broker,
        address: Address,
        mission: Mission,
        *,
        map_id: str = "",
        origin: Pose | None = None,
        lost_after: float = LOST_AFTER,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """Without a `map_id`, the vehicle's first is taken. `origin` is of that map, on ours."""
        super().__init__()
        self.link = Link(broker, address)
        self._vehicle = Vehicle(self.link, map_id, lost_after)
        self._origin, self._clock = origin or Pose(), clock
        nodes = mission.graph.nodes if mission.graph else {}
        self._names = {_cell(at): name for name, at in [*mission.places.items(), *nodes.items()]}
        self._fix: Fix | None = None
        self._order: Order | None = None
        self._delivery: Delivery | None = None
        self._next_way: tuple[list[Position], SpeedLimit] | None = None  # until it stands
        self._reported = ""  # the last order whose job we have called done

    @property
    def route(self) -> list[Position]:
        ahead = self._order.nodes[self._order.passed + 1 :] if self._order else []
        return [node.position for node in ahead]

    @property
    def seconds_left(self) -> float:
        return self._order.seconds_from(self._along) if self._order else 0.0

    @property
    def is_stopping(self) -> bool:
        return self._vehicle.is_stopping

    def listen(self) -> None:
        """Take in the vehicle's messages, and repeat what it has not answered."""
        link, vehicle, state = self.link, self._vehicle, self.link.state
        is_busy = self._order or self.is_stopping or (state and state.is_charging)
        link.listen(self._clock(), is_busy=bool(is_busy))
        vehicle.update()
        self.recovery, self.fault = vehicle.recovery, vehicle.fault
        if (state := link.state) is None:
            return
        self.charge, self.is_cruising = state.charge, state.is_driving
        self.loads = frozenset() if state.is_empty else None  # its ids may well be barcodes
        if (fix := link.fix) and fix is not self._fix and fix.map_id == vehicle.map_id:
            speed = fix.speed if fix.speed is not None else state.is_driving * _UNKNOWN_SPEED
            self._fix, self.sample = fix, Sample(self._origin.compose(fix.pose), speed)
        if self._delivery:
            self._delivery.pursue(may_send=False)
        if self._order and state.order == self._order.id:
            self._order.note(state.nodes_left)

    def missing(self) -> str | None:
        if len(makers := sorted(self.link.manufacturers)) > 1:
            return f"name its manufacturer: {' and '.join(map(repr, makers))} have that serial"
        if trouble := self.fault or self.recovery or self.link.silence:
            return trouble
        return "it has an order of an earlier run" if has_order(self._state) else None

    def go(self, points: list[Position], limit: SpeedLimit, reverses: Sequence[bool] = ()) -> None:
        if not (self._order and self._delivery and self._order.redirect(points, limit)):
            self.stop()
            self._next_way = points, limit

    def step(self, now: float, clear: float) -> Outcome | None:
        if self._next_way and not self.is_stopping:
            self._order, self._next_way = self._order_along(*self._next_way), None
        order, state = self._order, self._state
        if order is None:
            return None
        if clear > 0 and self._may_update:
            order.release(self._along, clear, is_driving=state.is_driving)
        if refusal := self._deliver(order, is_due=order.has_news):
            return Outcome("unreachable", refusal)
        if self._delivery is None:
            return Outcome("arrived") if len(order.nodes) == 1 else None
        if order.has_news or not self._delivery.is_accepted or state.is_driving:
            return None
        if state.order == order.id and state.nodes_left:
            return None
        if (state.order, state.last_node) == (order.id, 2 * (len(order.nodes) - 1)):
            return Outcome("arrived")
        return Outcome("unreachable", "it dropped its order on the way")

    def stop(self) -> None:
        order, delivery = self._order, self._delivery
        self._vehicle.cancel(
            even_if_idle=delivery is not None and not delivery.is_accepted,
            is_all_but_done=order is not None
            and 0 < order.nodes[-1].along < self._along + _ALL_BUT,
        )
        self._order = self._delivery = self._next_way = None

    def begin(self, job: Job) -> None:
        self.stop()
        # A cancelled action may have finished all the same, as may one of an earlier run.
        deed = deed_in(self._state) if self._state.order != self._reported else None
        is_done = deed and deed[:2] == job[:2] and deed.progress.status == "FINISHED"
        if job.kind == "undock" or (self._state.is_charging if job.kind == "dock" else is_done):
            return
        order = self._order = self._order_along([self._position], lambda *_: 0.0)
        order.nodes[0].actions.append(action_for(job, order.id))

    def work(self, now: float, job: Job) -> Outcome | None:
        order, state = self._order, self._state
        if job.kind == "undock":
            trouble = self._vehicle.unplug()
            return None if trouble is None else Outcome("retry" if trouble else "done", trouble)
        if order is None:
            self._reported = state.order
            return Outcome("done")
        if refusal := self._deliver(order, is_due=self._delivery is None):
            return Outcome("impossible", refusal)
        if not (self._delivery and self._delivery.is_accepted):
            return None
        action_id = order.nodes[0].actions[0]["actionId"]
        progress = state.actions.get(action_id)
        if state.order == order.id and not (progress and progress.has_ended):
            return None
        self._order = self._delivery = None
        if progress and progress.status == "FINISHED":
            self._reported = order.id
            return Outcome("done")
        causes = [each.text for each in state.problems if action_id in each.references.values()]
        causes += [progress.text or "the action failed"] if progress else ["it dropped its order"]
        return Outcome("retry", causes[0])

    def pause(self) -> None:
        self._vehicle.pause(True)

    def resume(self) -> None:
        self._vehicle.pause(False)

    @property
    def _state(self) -> State:
        assert self.link.state is not None
        return self.link.state

    @property
    def _position(self) -> Position:
        assert self.sample is not None
        return self.sample.pose.x, self.sample.pose.y, 0.0

    @property
    def _along(self) -> float:
        assert self._order is not None
        return max(0.0, self._order.along(self._position))

    @property
    def _may_update(self) -> bool:
        """One message is under way at a time, as each builds on the last."""
        return self._vehicle.takes_orders and (not self._delivery or self._delivery.is_accepted)

    def _order_along(self, points: list[Position], limit: SpeedLimit) -> Order:
        """It starts where the vehicle stands, which need not be where the way does."""
        here = self._position
        if math.dist(here, points[0]) > _ON_A_NODE:
            is_under_way = len(points) > 1 and lies_between(here, *points[:2])
            points = [here, *points[is_under_way:]]
        return Order(
            points,
            limit,
            map_id=self._vehicle.map_id,
            origin=self._origin,
            name_at=lambda point: self._names.get(_cell(point)),
        )

    def _deliver(self, order: Order, *, is_due: bool) -> str:
        """Gives any refusal."""
        if is_due and self._may_update:
            if (trouble := self._vehicle.unplug()) != "":  # it takes no order while it charges
                return trouble or ""
            self._delivery = Delivery(self.link, order.next_message())
        if self._delivery is None:
            return ""
        self._delivery.pursue(may_send=self._vehicle.takes_orders)
        return self._delivery.refusal


def _cell(point: Point) -> tuple[int, int]:
    return round(point[0] * 100), round(point[1] * 100)
