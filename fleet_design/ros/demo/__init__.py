"""`make demo`: design a fleet and run its mission, through the real nodes."""

from fleet_design.ros.demo.story import main

__all__ = ["main"]
