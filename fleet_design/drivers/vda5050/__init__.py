"""AGVs that speak VDA 5050, versions 2.0 and 2.1: JSON over MQTT."""

from fleet_design.drivers.vda5050.address import Address
from fleet_design.drivers.vda5050.broker import PASSWORD_VARIABLE, Broker
from fleet_design.drivers.vda5050.driver import Vda5050Driver

__all__ = ["PASSWORD_VARIABLE", "Address", "Broker", "Vda5050Driver"]
