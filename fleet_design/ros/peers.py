"""Finding the nodes that were built from other versions of our messages.

Fast DDS matches endpoints by their type's name alone. It then drops an older sender's messages
without a word, and an older receiver misreads ours.
"""

import json
from collections.abc import Iterator
from functools import cache

from ament_index_python import get_package_share_path
from rclpy.clock import Clock, ClockType
from rclpy.node import Node

_PACKAGE = "fleet_design"
_INTERVAL = 2.0  # wall seconds; a client whose request was dropped waits for longer


class PeerWatch:
    """Logs an error, once, for each such node on one of this node's topics, services or actions."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self.faults: list[str] = []  # of the peers that are there now
        node.create_timer(_INTERVAL, self._look, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def _look(self) -> None:
        types: dict[str, set[str]] = {}
        for peer, type_name in self._mismatches():
            types.setdefault(peer, set()).add(type_name)
        faults = [
            f"{peer} was built from another version of {', '.join(sorted(names))}, so its messages "
            f"and ours are lost or misread. Rebuild it against this version of {_PACKAGE}."
            for peer, names in sorted(types.items())
        ]
        for fault in faults:
            if fault not in self.faults:
                self._node.get_logger().error(fault)
        self.faults = faults

    def _mismatches(self) -> Iterator[tuple[str, str]]:
        node = self._node
        for topic in self._our_topics():
            for endpoint in (
                *node.get_publishers_info_by_topic(topic, no_mangle=True),
                *node.get_subscriptions_info_by_topic(topic, no_mangle=True),
            ):
                # Such as fleet_design::srv::dds_::DesignFleet_Request_.
                type_name = endpoint.topic_type.replace("::dds_", "").replace("::", "/").rstrip("_")
                ours, theirs = _hashes().get(type_name), endpoint.topic_type_hash
                is_known = theirs.version > 0 and not endpoint.node_name.startswith("_NODE_NAME_UN")
                if ours and is_known and str(theirs) != ours:
                    peer = f"{endpoint.node_namespace.rstrip('/')}/{endpoint.node_name}"
                    yield peer, type_name.partition("_design/")[2].partition("_")[0]

    def _our_topics(self) -> set[str]:
        """By their names in DDS, where a service is two topics and an action eight."""
        node = self._node
        own = node.get_name(), node.get_namespace()
        return {
            topic
            for topic, type_names in (
                *node.get_publisher_names_and_types_by_node(*own, no_demangle=True),
                *node.get_subscriber_names_and_types_by_node(*own, no_demangle=True),
            )
            if any(name.startswith(f"{_PACKAGE}::") for name in type_names)
        }


@cache
def _hashes() -> dict[str, str]:
    """The hash of each of our types, as the build has written them."""
    return {
        entry["type_name"]: entry["hash_string"]
        for kind in ("msg", "srv", "action")
        for file in (get_package_share_path(_PACKAGE) / kind).glob("*.json")
        for entry in json.loads(file.read_text())["type_hashes"]
    }
