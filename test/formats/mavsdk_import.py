"""Prints the items that MAVSDK reads from a .plan file. Its threads get a process of their own.

Its importer wants an autopilot, so a second MAVSDK is one. They talk through memory, not a socket.
"""

import json
import queue
import sys
import threading

from mavsdk import ComponentType, Configuration, Mavsdk, log_subscribe
from mavsdk.plugins.mission_raw import MissionRaw

log_subscribe(lambda *_: True)
ground, aircraft = (
    Mavsdk(Configuration.create_with_component_type(kind))
    for kind in (ComponentType.GROUND_STATION, ComponentType.AUTOPILOT)
)
sent = queue.SimpleQueue()
for end, other in ((ground, aircraft), (aircraft, ground)):
    end.add_any_connection("raw://")
    end.subscribe_raw_bytes_to_be_sent(lambda data, other=other: sent.put((other, data)))


def deliver():
    for end, data in iter(sent.get, None):
        end.pass_received_raw_bytes(data)


(courier := threading.Thread(target=deliver, daemon=True)).start()
aircraft.server_component()
imported = MissionRaw(ground.first_autopilot(60)).import_qgroundcontrol_mission(sys.argv[1])
keys = ("command", "frame", "param1", "param2", "x", "y", "z")
print(json.dumps([[getattr(item, key) for key in keys] for item in imported.mission_items]))
sent.put(None)
courier.join()
