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
        self._map_id, self._to_vehicle, self._name_at = map_id, origin.inverse(), name_at
        self._updates = self._made = self._stitch = 0
        self.nodes = [self._node(points[0], 0.0, 0.0)]
        for point in points[1:]:
            last = self.nodes[-1]
            if (length := math.dist(last.position, point)) > SAME_PLACE:
                speed = limit(last.position, point)
                self.nodes.append(self._node(point, last.along + length, speed))

    @property
    def released(self) -> float:
        """Metres of the way."""
        return self.nodes[self.base_end].along

    @property
    def has_news(self) -> bool:
        """Whether more is released than the last message said."""
        return self.base_end > self._stitch

    def along(self, position: Position, passed: int) -> float:
        """How far a vehicle has come that has passed that node; too little rather than too much."""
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

    def release(self, limit: float, *, split: bool) -> None:
        """Release the nodes up to `limit` metres. With `split`, a new one is put right there."""
        while self.base_end + 1 < len(self.nodes):
            start, end = self.nodes[self.base_end : self.base_end + 2]
            if end.along > limit + SAME_PLACE:
                if split and limit > start.along + SAME_PLACE:
                    share = (limit - start.along) / (end.along - start.along)
                    ends = zip(start.position, end.position, strict=True)
                    x, y, z = (a + share * (b - a) for a, b in ends)
                    self.base_end += 1
                    self.nodes.insert(self.base_end, self._node((x, y, z), limit, end.speed))
                return
            self.base_end += 1

    def next_message(self) -> dict[str, Any]:
        """The order, and after that its updates. Each starts where the base before it ended."""
        indices = range(self._stitch, len(self.nodes))
        message = {
            "orderId": self.id,
            "orderUpdateId": self._updates,
            "nodes": [self._node_message(index) for index in indices],
            "edges": [self._edge_message(index) for index in indices[1:]],
        }
        self._updates, self._stitch = self._updates + 1, self.base_end
        return message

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
