"""What a real vehicle cannot be made to send. test/robots has the driver with real peers."""

import json
import math
from collections import deque
from datetime import UTC, datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet_design.drivers.driver import Job, Outcome
from fleet_design.drivers.kinematics import Pose
from fleet_design.drivers.vda5050 import Address, Vda5050Driver
from fleet_design.drivers.vda5050.broker import Message
from fleet_design.model import Lane, SiteGraph
from support import mission

WAY = [(0, 0, 0), (10, 0, 0), (10, 10, 0)]
LANES = SiteGraph({"a": (0, 0), "b": (10, 0)}, (Lane("a", "b"),))


def at(x, y, **more):
    return {"x": x, "y": y, "theta": 0, "mapId": "m", "positionInitialized": True} | more


def error(kind, level="WARNING", **references):
    pairs = [{"referenceKey": key, "referenceValue": value} for key, value in references.items()]
    return {"errorType": kind, "errorLevel": level, "errorReferences": pairs}


class Script:
    """Stands where the broker would, with a clock that the test moves."""

    def __init__(self, **options):
        self.trouble, self.inbox, self.sent, self.now = "", deque(), [], 0.0
        self.state = {
            "headerId": 0,
            "version": "2.1.0",
            "serialNumber": "7",
            "orderId": "",
            "orderUpdateId": 0,
            "lastNodeSequenceId": 0,
            "nodeStates": [],
            "actionStates": [],
            "driving": False,
            "operatingMode": "AUTOMATIC",
            "errors": [],
            "batteryState": {"batteryCharge": 50, "charging": False},
            "safetyState": {"eStop": "NONE", "fieldViolation": False},
            "agvPosition": at(0, 0),
        }
        site = mission(graph=LANES)
        self.driver = Vda5050Driver(self, Address("7"), site, clock=lambda: self.now, **options)
        self.report()

    def attach(self, _):
        return self.inbox

    def publish(self, topic, payload):
        self.sent.append((topic, json.loads(payload)))

    def deliver(self, content, topic="state", maker="ACME", retained=False):
        payload = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.inbox.append(Message(maker, topic, payload, retained))
        self.driver.listen()

    def report(self, after=1.0, **changes):
        self.now += after
        stamp = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(seconds=self.now)
        self.state |= {"headerId": self.state["headerId"] + 1, "timestamp": stamp.isoformat()}
        self.state |= changes
        self.deliver(self.state)

    def keep_silent(self, seconds):
        for _ in range(seconds):
            self.now += 1
            self.driver.listen()

    def accept(self, **changes):
        order = self.orders[-1]
        ids = {key: order[key] for key in ("orderId", "orderUpdateId")}
        self.report(**ids | {"nodeStates": order["nodes"][1:]} | changes)

    def set_off(self, clear=math.inf):
        self.driver.go(WAY, lambda *_: 1.0)
        self.driver.step(0, clear)

    @property
    def orders(self):
        return [content for topic, content in self.sent if topic.endswith("/order")]

    def instants(self, kind):
        actions = [each for _, content in self.sent for each in content.get("actions", ())]
        return [each for each in actions if each["actionType"] == kind]


def test_an_order_bears_the_vehicles_version_and_map_and_the_sites_names():
    script = Script()
    script.set_off(clear=12)
    ((topic, order),) = script.sent
    assert (topic, order["version"]) == ("uagv/v2/ACME/7/order", "2.1.0")
    assert [node["nodeId"] for node in order["nodes"][:2]] == ["a", "b"]
    assert [node["released"] for node in order["nodes"]] == [True, True, False]
    assert order["nodes"][2]["nodePosition"] == {"x": 10, "y": 10, "mapId": "m"}


def test_the_origin_places_both_poses_and_nodes():
    script = Script(origin=Pose(5, 0, 0, math.pi / 2))
    script.report(agvPosition=at(0, 5))
    assert script.driver.sample.pose[:2] == pytest.approx((0, 0))
    script.set_off()
    assert script.orders[0]["nodes"][1]["nodePosition"] == {"x": 0, "y": -5, "mapId": "m"}


@given(st.lists(st.tuples(st.floats(0, 4), st.floats(0, 1), st.booleans()), max_size=25))
def test_the_base_only_grows_and_never_passes_the_limit(steps):
    script, limit, along, base, accepted = Script(), 0.0, 0.0, 0.0, None
    script.driver.go(WAY, lambda *_: 1.0)
    for grant, share, gets_through in [*steps, *[(20, 1, True)] * 5]:
        limit += grant
        outcome = script.driver.step(0, limit - along)
        if outcome:
            break
        if script.orders and gets_through and script.orders[-1] is not accepted:
            order = script.orders[-1]
            released = [node for node in order["nodes"] if node["released"]]
            if accepted and order["orderUpdateId"] != accepted["orderUpdateId"]:
                assert order["orderUpdateId"] == accepted["orderUpdateId"] + 1
                assert released[0] == [node for node in accepted["nodes"] if node["released"]][-1]
            assert all(b["sequenceId"] == a["sequenceId"] + 2 for a, b in pairwise(order["nodes"]))
            known = [n for n in script.state["nodeStates"] if n["released"]] + order["nodes"][1:]
            accepted, base = order, reach_of(released[-1])
            script.accept(nodeStates=list({node["sequenceId"]: node for node in known}.values()))
        assert base <= limit + 0.05
        along += share * (base - along)
        left = [node for node in script.state["nodeStates"] if reach_of(node) > along + 1e-9]
        last = accepted["nodes"][-1]["sequenceId"] if accepted and not left else 0
        place = at(min(along, 10), max(0, along - 10))
        script.report(agvPosition=place, nodeStates=left, lastNodeSequenceId=last)
    assert outcome == Outcome("arrived") or "ignored" in outcome.cause


def reach_of(node):
    return node["nodePosition"]["x"] + node["nodePosition"]["y"]


@pytest.mark.parametrize("is_named", [True, False])
def test_a_rejected_order_is_tried_three_times(is_named):
    script = Script()
    script.report(errors=[error("orderError", orderId="an earlier one")])
    script.set_off()
    references = {"orderId": script.orders[0]["orderId"]} if is_named else {}
    script.report(errors=[*script.state["errors"], error("noRouteError", **references)])
    while not (outcome := script.driver.step(0, math.inf)):
        script.report()
    assert outcome == Outcome("unreachable", "it rejected the order: noRouteError")
    assert len(script.orders) == 3


def test_an_order_that_the_vehicle_drops_is_no_arrival():
    script = Script()
    script.set_off()
    script.accept()
    assert script.driver.step(0, math.inf) is None
    script.report(nodeStates=[])
    assert script.driver.step(0, math.inf).cause == "it dropped its order on the way"


def test_an_order_in_flight_is_cancelled_though_the_vehicle_looks_idle():
    script = Script()
    script.set_off()
    script.driver.stop()
    script.accept()
    assert script.driver.is_stopping
    cancel, repeat = script.instants("cancelOrder")
    assert cancel == repeat
    script.report(nodeStates=[], actionStates=[cancel | {"actionStatus": "FINISHED"}])
    assert not script.driver.is_stopping


def test_others_orders_and_pauses_are_left_alone():
    script = Script()
    script.report(orderId="theirs", nodeStates=[{"sequenceId": 2}])
    script.driver.stop()
    assert "another master control" in script.driver.missing()
    script.report(nodeStates=[], paused=True)
    script.driver.pause()
    script.driver.resume()
    assert script.driver.missing() == "it was paused, and not by us"
    assert script.sent == []


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"safetyState": {"eStop": "MANUAL", "fieldViolation": False}}, "its emergency stop is on"),
        ({"operatingMode": "MANUAL"}, "it is in MANUAL mode"),
        ({"agvPosition": at(0, 0, positionInitialized=False)}, "it does not know its position"),
        ({"agvPosition": at(3, 3, mapId="attic")}, "it is on the map 'attic', not 'm'"),
    ],
)
def test_a_vehicle_that_is_held_gets_no_order_and_five_minutes(changes, cause):
    script = Script()
    script.report(**changes)
    script.set_off()
    assert (script.driver.recovery, script.driver.fault, script.orders) == (cause, "", [])
    script.report(after=301)
    assert (script.driver.recovery, script.driver.fault) == ("", f"{cause}, for 300 s")


def test_a_fatal_error_is_a_fault_in_one_clean_line():
    script = Script()
    script.report(errors=[error("motor", "FATAL") | {"errorDescription": "hot\n\x1b[2J"}])
    assert script.driver.fault == "it reports a fatal error: motor: hot  [2J"


def test_a_lost_broker_does_not_count_against_the_vehicle():
    script = Script()
    script.trouble = "the broker is away"
    script.keep_silent(200)
    assert (script.driver.recovery, script.driver.fault) == ("the broker is away", "")
    script.trouble = ""
    script.keep_silent(25)
    assert not script.driver.fault
    script.keep_silent(10)
    assert script.driver.fault == "no state on uagv/v2/ACME/7/state, for 30 s"


def test_a_last_will_holds_until_the_vehicle_is_heard_again():
    script, will = Script(), {"connectionState": "CONNECTIONBROKEN", "version": "2.1.0"}
    script.deliver(will, "connection")
    assert script.driver.recovery == "its connection is broken"
    script.report()
    script.deliver(will, "connection", retained=True)
    assert script.driver.missing() is None


def test_stale_repeated_and_strangers_states_change_nothing():
    script = Script()
    old = dict(script.state)
    script.report(agvPosition=at(1, 0))
    sample, moved = script.driver.sample, {"agvPosition": at(9, 9), "headerId": 99}
    script.deliver(old)
    script.deliver(script.state)
    script.deliver(script.state | moved, retained=True)
    script.deliver(script.state | moved | {"serialNumber": "8"})
    script.deliver(old | moved, "visualization")
    script.deliver(script.state | moved, maker="Other")
    assert script.driver.sample is sample
    assert len(script.driver.link.ignored) == 5
    assert script.driver.missing().startswith("name its manufacturer")
    script.report(headerId=0)  # it has restarted
    assert script.driver.sample is not sample


VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.just(10**400)
    | st.integers()
    | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("xy"), inner),
    max_leaves=3,
)


@given(st.data(), VALUES, st.sampled_from(["state", "visualization", "connection"]))
def test_no_message_breaks_the_driver(data, value, topic):
    script = Script()
    script.set_off(clear=5)
    script.accept(errors=[error("e", k="v")], velocity={"vx": 1}, loads=[{"loadId": "1"}])
    parent = message = json.loads(json.dumps(script.state | {"headerId": 99}))
    while True:
        key = data.draw(st.sampled_from(list(parent if isinstance(parent, dict) else [0])))
        if not (isinstance(parent[key], dict | list) and parent[key] and data.draw(st.booleans())):
            break
        parent = parent[key]
    parent[key] = value
    script.deliver(message, topic)
    script.driver.step(0, 6)
    assert math.isfinite(sum(script.driver.sample.pose)) and 0 <= script.driver.charge <= 1


@pytest.mark.parametrize(
    ("payload", "flaw"),
    [
        (b"\xff{", "it is not JSON"),
        (b"[" * 100_000, "it is not JSON"),
        (b"[]", "it is not a JSON object"),
        (b'{"version": "3.0.0"}', "its version is 3.0.0, and we speak 2.0 and 2.1"),
        (b'{"version": "2.0.0"}', "batteryState is missing"),
    ],
    ids=range(5),
)
def test_a_vehicle_that_sends_only_nonsense_is_lost_and_the_fault_says_why(payload, flaw, caplog):
    script = Script()
    for _ in range(45):
        script.now += 1
        script.deliver(payload)
    assert flaw in script.driver.fault
    assert caplog.text.count(flaw) == 1


def test_a_pick_names_its_load_and_is_done_only_when_the_vehicle_says_so():
    script, job = Script(), Job("pickup", "p 1.~", (0, 0), "pick", {"height": 1.5})
    script.driver.begin(job)
    assert script.driver.work(0, job) is None
    (action,) = script.orders[0]["nodes"][0]["actions"]
    assert action["actionId"].endswith(".pickup.p:201.:7E")
    values = {each["key"]: each["value"] for each in action["actionParameters"]}
    assert values == {"loadId": "p 1.~", "height": 1.5}
    script.accept(actionStates=[action | {"actionStatus": "RUNNING"}])
    assert script.driver.work(0, job) is None
    script.report(orderId="", actionStates=[])  # it has restarted
    assert script.driver.work(0, job) == Outcome("retry", "it dropped its order")


def test_an_action_that_finished_unheard_is_counted_once():
    script, job = Script(), Job("task", "meter", (0, 0), "read")
    script.driver.begin(job)
    script.driver.work(0, job)
    (action,) = script.orders[0]["nodes"][0]["actions"]
    script.accept(actionStates=[action | {"actionStatus": "FINISHED"}])
    script.driver.begin(job._replace(attempt=2))
    assert (script.driver.work(0, job), len(script.orders)) == (Outcome("done"), 1)
    script.driver.begin(job)  # the task has been added again
    assert (script.driver.work(0, job), len(script.orders)) == (None, 2)
