"""Topics that a node has for each robot, and uses at every step.

rclpy's executor goes through all of a node's entities for each message that wakes it, so its cost
grows with the square of the fleet. These topics stay out of it, and are read once at each step.
"""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from rclpy.callback_groups import CallbackGroup
from rclpy.event_handler import PublisherEventCallbacks, SubscriptionEventCallbacks
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile, ReliabilityPolicy
from rclpy.subscription import Subscription

# Only the newest message counts, and best effort hears publishers of either reliability.
NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)


class RobotTopics:
    """Publishers and subscriptions in one namespace."""

    def __init__(self, node: Node, namespace: str) -> None:
        self.cleanup = ExitStack()
        self._node, self._namespace = node, namespace
        self._subscriptions: list[Subscription] = []

    def name(self, topic: str) -> str:
        return f"{self._namespace}/{topic}"

    def advertise(self, message_type: type, topic: str) -> Publisher:
        no_events = PublisherEventCallbacks(use_default_callbacks=False)
        publisher = self._node.create_publisher(
            message_type, self.name(topic), 1, event_callbacks=no_events
        )
        self.cleanup.callback(self._node.destroy_publisher, publisher)
        return publisher

    def subscribe(self, message_type: type, topic: str, callback: Callable[[Any], None]) -> None:
        subscription = self._node.create_subscription(
            message_type,
            self.name(topic),
            callback,
            NEWEST,
            callback_group=_NEVER_EXECUTED,
            event_callbacks=SubscriptionEventCallbacks(use_default_callbacks=False),
        )
        self._subscriptions.append(subscription)
        self.cleanup.callback(self._node.destroy_subscription, subscription)

    def read(self) -> None:
        """Call back with the newest message of each subscription that has a new one."""
        for subscription in self._subscriptions:
            with subscription.handle:
                taken = subscription.handle.take_message(subscription.msg_type, False)
            if taken is not None:
                subscription.callback(taken[0])

    def close(self) -> None:
        self.cleanup.close()


class _NeverExecuted(CallbackGroup):
    def can_execute(self, entity: object) -> bool:
        return False


_NEVER_EXECUTED = _NeverExecuted()
