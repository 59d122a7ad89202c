"""A VDA 5050 vehicle among the dispatcher's robots. It is reached over MQTT, not ROS."""

from fleet_design.drivers.vda5050 import Vda5050Driver


class VehicleDriver(Vda5050Driver):
    streams_when_idle = False

    def stop_leftovers(self) -> bool:
        self.stop()
        return self.link.state is not None and not self.is_stopping
