"""One driver, stepped as the fleet manager would, on a clock that the test owns."""

from fleet_design.ros.drivers import Link, make_ros_driver
from ros_support import wait_for

STEP = 0.1  # seconds
NAMESPACE = "/robot"


class Bench:
    """`peers` have a `step(seconds)` that is called before the driver's."""

    def __init__(self, stage, robot_type, peers=(), **keys):
        link = Link(namespace=NAMESPACE, **keys)
        self.now, self.clear = 0.0, float("inf")
        self._stage, self._peers = stage, peers
        self._act, self._outcomes = None, []
        self.driver = stage.add("dispatcher", lambda node: make_ros_driver(node, robot_type, link))
        stage.on_executor(self.driver.node.create_timer, 0.004, self._step)

    def missing(self):
        return self._stage.on_executor(self.driver.missing)

    def ready(self):
        wait_for(lambda: self.missing() is None, "the driver to be ready")
        return self

    def go(self, *points, speed=1.0, limit=None):
        def start():
            self.driver.go([(*point, 0.0)[:3] for point in points], limit or (lambda *_: speed))
            self._act = lambda: self.driver.step(self.now, self._clear())

        self._stage.on_executor(start)
        return self

    def begin(self, job):
        def start():
            self.driver.begin(job)
            self._act = lambda: self.driver.work(self.now, job)

        self._stage.on_executor(start)
        return self

    def stop(self):
        self._stage.on_executor(setattr, self, "_act", None)

    def outcome(self):
        wait_for(lambda: self._outcomes, "an outcome")
        return self._outcomes.pop(0)

    def let_pass(self, seconds):
        end = self.now + seconds
        wait_for(lambda: self.now > end)
        assert not self._outcomes

    def _clear(self):
        return self.clear() if callable(self.clear) else self.clear

    def _step(self):
        self.now += STEP
        for peer in self._peers:
            peer.step(STEP)
        self.driver.listen()
        if self._act is None:
            self.driver.stop()
        elif outcome := self._act():
            self._act = None
            self._outcomes.append(outcome)
