"""Topics that a node has for each robot, and uses at every step.

rclpy's executor goes through all of a node's entities for each message that wakes it, so its cost
grows with the square of the fleet. These topics stay out of it, and are read once at each step.
"""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from rclpy.callback_groups import CallbackGroup
from rclpy.client import Client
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
        self.node, self._namespace = node, namespace
        self._subscriptions: list[tuple[Subscription, int]] = []

    def name(self, topic: str) -> str:
        return topic if topic.startswith("/") else f"{self._namespace}/{topic}"

    def advertise(self, message_type: type, topic: str) -> Publisher:
        no_events = PublisherEventCallbacks(use_default_callbacks=False)
        publisher = self.node.create_publisher(
            message_type, self.name(topic), 1, event_callbacks=no_events
        )
        self.cleanup.callback(self.node.destroy_publisher, publisher)
        return publisher

    def client(self, service_type: type, name: str) -> Client:
        client = self.node.create_client(service_type, self.name(name))
        self.cleanup.callback(self.node.destroy_client, client)
        return client

    def subscribe(
        self,
        message_type: type,
        topic: str,
        callback: Callable[[Any], None],
        qos: QoSProfile = NEWEST,
        *,
        raw: bool = False,
    ) -> None:
        """With `raw`, the callback gets a message's bytes, which are far cheaper to take."""
        subscription = self.node.create_subscription(
            message_type,
            self.name(topic),
            callback,
            qos,
            raw=raw,
            callback_group=_NEVER_EXECUTED,
            event_callbacks=SubscriptionEventCallbacks(use_default_callbacks=False),
        )
        self._subscriptions.append((subscription, qos.depth))
        self.cleanup.callback(self.node.destroy_subscription, subscription)

    def read(self) -> None:
        """Call back with the messages that each subscription has kept."""
        for subscription, depth in self._subscriptions:
            for _ in range(depth):
                with subscription.handle:
                    taken = subscription.handle.take_message(
                        subscription.msg_type, subscription.raw
                    )
                if taken is None:
                    break
                subscription.callback(taken[0])

    def close(self) -> None:
        self.cleanup.close()


class _NeverExecuted(CallbackGroup):
    def can_execute(self, entity: object) -> bool:
        return False


_NEVER_EXECUTED = _NeverExecuted()
