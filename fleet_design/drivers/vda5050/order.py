"""One order: a way as nodes and edges, of which the base grows and the horizon shrinks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Pose, Position
from fleet_design.drivers.vda5050.actions import new_id
from fleet_design.model import Point

SAME_PLACE = 0.02  # metres
_NOTICE = 2.5  # seconds before the base ends: a pose is up to one old, and braking takes another
_SAME_LENGTH = 1.0  # metres: two measures of a base, from poses of different ages


def lies_between(point: Position, start: Position, end: Position) -> bool:
    """Whether it is on the straight line from one to the other."""
    length, from_start = math.dist(start, end), math.dist(start, point)
    share = min(1.0, from_start / length) if length else 0.0
    return math.dist(point, _between(start, end, share)) <= 2 * SAME_PLACE


def _between(start: Position, end: Position, share: float) -> Position:
    x, y, z = (a + share * (b - a) for a, b in zip(start, end, strict=True))
    return x, y, z


@dataclass
class Node:
    position: Position
    along: float  # metres from the start of the way
    speed: float  # the limit on the edge that ends here
    id: str
    actions: list[dict[str, Any]] = field(default_factory=list)


class Order:
    """Node i has the sequenceId 2i. Positions are on our map, and `origin` places the vehicle's."""

    def __init__(
        self,
        points: Sequence[Position],
        limit: SpeedLimit,
        *,
        map_id: str,
        origin: Pose,
        name_at: Callable[[Point], str | None],
    ) -> None:
        self.id = new_id()
        self.base_end = 0  # the index of the last released node
        self.passed = 0  # and of the last that the vehicle has reported
        self.has_news = False  # that the last message did not hold
        self._map_id, self._to_vehicle, self._name_at = map_id, origin.inverse(), name_at
        self._updates = self._made = self._stitch = 0
        self.nodes = [self._node(points[0], 0.0, 0.0)]
        self._extend(points[1:], limit)

    @property
    def released(self) -> float:
        """Metres of the way."""
        return self.nodes[self.base_end].along

    def note(self, nodes_left: Sequence[int]) -> None:
        """Take in the sequenceIds that the vehicle still has to pass."""
        passed = min(nodes_left) // 2 - 1 if nodes_left else self.base_end
        self.passed = max(0, min(passed, self.base_end))

    def along(self, position: Position) -> float:
        """How far the vehicle has come; too little rather than too much."""
        passed = self.passed
        start = self.nodes[passed]
        gap = math.dist(position, start.position)
        if passed == self.base_end:  # it reports a node on coming near
            return start.along - gap
        end = self.nodes[passed + 1]
        length = end.along - start.along
        onward = (gap**2 + length**2 - math.dist(position, end.position) ** 2) / (2 * length)
        return start.along + (min(onward, length) if onward > 0 else -gap)

    def seconds_from(self, along: float) -> float:
        return sum(
            (end.along - max(start.along, along)) / end.speed
            for start, end in pairwise(self.nodes)
            if end.along > along
        )

    def redirect(self, points: Sequence[Position], limit: SpeedLimit) -> bool:
        """Replace the horizon, if these points begin with what is left of the base."""
        if self.nodes[0].actions:  # a job, which an update would repeat
            return False
        end, left = self.nodes[self.base_end].position, self.released - self.along(points[0])
        covered = 0.0
        for index, (start, stop) in enumerate(pairwise([*points, points[-1]]), start=1):
            is_due = abs(covered + math.dist(start, end) - left) < _SAME_LENGTH
            if is_due and lies_between(end, start, stop):
                del self.nodes[self.base_end + 1 :]
                self._extend(points[index:], limit)
                self.has_news = self._updates > 0
                return True
            covered += math.dist(start, stop)
        return False

    def release(self, along: float, clear: float, *, is_driving: bool) -> None:
        """Extend the base by the nodes within `clear` metres of a vehicle that has come so far.

        A further node costs the vehicle time, so one is put at the limit only when it is needed.
        """
        limit, nodes = along + clear, self.nodes
        while self.base_end + 1 < len(nodes):
            start, end = nodes[self.base_end : self.base_end + 2]
            if end.along > limit + SAME_PLACE:
                stride, gain = _NOTICE * end.speed, limit - start.along
                least_gain = max(SAME_PLACE, stride / 2 if is_driving else 0.0)
                if start.along - along > stride or gain <= least_gain:
                    return
                place = _between(start.position, end.position, gain / (end.along - start.along))
                nodes.insert(self.base_end + 1, self._node(place, limit, end.speed))
            self.base_end, self.has_news = self.base_end + 1, True

    def next_message(self) -> dict[str, Any]:
        """The order, and after that its updates. Each starts where the base before it ended."""
        indices = range(self._stitch, len(self.nodes))
        message = {
            "orderId": self.id,
            "orderUpdateId": self._updates,
            "nodes": [self._node_message(index) for index in indices],
            "edges": [self._edge_message(index) for index in indices[1:]],
        }
        self._updates, self._stitch, self.has_news = self._updates + 1, self.base_end, False
        return message

    def _extend(self, points: Sequence[Position], limit: SpeedLimit) -> None:
        for point in points:
            last = self.nodes[-1]
            if (length := math.dist(last.position, point)) > SAME_PLACE:
                speed = limit(last.position, point)
                self.nodes.append(self._node(point, last.along + length, speed))

    def _node(self, position: Position, along: float, speed: float) -> Node:
        self._made += 1
        name = self._name_at(position[:2]) or f"{self.id}-{self._made}"
        return Node(position, along, speed, name)

    def _node_message(self, index: int) -> dict[str, Any]:
        node = self.nodes[index]
        x, y, _, _ = self._to_vehicle.compose(Pose(*node.position))
        return {
            "nodeId": node.id,
            "sequenceId": 2 * index,
            "released": index <= self.base_end,
            "nodePosition": {"x": round(x, 4), "y": round(y, 4), "mapId": self._map_id},
            "actions": node.actions,
        }

    def _edge_message(self, index: int) -> dict[str, Any]:
        start, end = self.nodes[index - 1 : index + 1]
        return {
            "edgeId": f"{start.id}-{end.id}",
            "sequenceId": 2 * index - 1,
            "released": index <= self.base_end,
            "startNodeId": start.id,
            "endNodeId": end.id,
            "maxSpeed": float(end.speed),
            "actions": [],
        }
