"""Robots' bodies, the world that they move in, and a whole mission run in it. No ROS here."""

from fleet_design.simulation.handling import Disturbances
from fleet_design.simulation.run import Run, simulate
from fleet_design.simulation.simulation import Simulation
from fleet_design.simulation.world import Breakdown

__all__ = ["Breakdown", "Disturbances", "Run", "Simulation", "simulate"]
