"""The qualities of service that the nodes share."""

from collections.abc import Callable
from typing import Any

from rclpy.event_handler import SubscriptionEventCallbacks
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile

# Reliable, and the last message is kept for subscribers that join late.
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def subscribe_to_input(
    node: Node, message_type: type, topic: str, callback: Callable[[Any], None]
) -> None:
    """Hear latched and volatile publishers alike.

    No one subscription can: a latched one is incompatible with a volatile publisher, and a
    volatile one misses what was latched before it joined.
    """
    last_sent = None

    def once(message: Any, info: dict[str, Any]) -> None:
        nonlocal last_sent
        sent = info["source_timestamp"]
        if not sent or sent != last_sent:  # Both subscriptions hear a latched publisher.
            last_sent = sent
            callback(message)

    without_warnings = SubscriptionEventCallbacks(use_default_callbacks=False)
    node.create_subscription(message_type, topic, once, LATCHED, event_callbacks=without_warnings)
    node.create_subscription(message_type, topic, once, QoSProfile(depth=1))
