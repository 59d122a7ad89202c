"""The whole world: an SDF document, and the meshes that it names."""

from collections.abc import Sequence

from fleet_design.gazebo import sdf
from fleet_design.gazebo.agv import agv_model
from fleet_design.gazebo.obstacles import obstacles_of
from fleet_design.gazebo.quadrotor import quadrotor_model
from fleet_design.gazebo.robot import Robot
from fleet_design.gazebo.scenery import scenery
from fleet_design.model import Mission, Plan

WORLD_FILE = "world.sdf"
WORLD_NAME = "fleet_design"
STEP = 0.005  # seconds
_NAV2_STEP = 0.01  # each step is a message on /clock, which wakes a dozen nodes for every AGV


def world_files(
    mission: Mission,
    plan: Plan,
    robots: Sequence[Robot],
    release: sdf.Release,
    real_time_factor: float,
) -> dict[str, bytes]:
    """The content of each file, by its name."""
    has_nav2 = any(robot.uses_nav2 for robot in robots)
    step = _NAV2_STEP if has_nav2 else STEP
    physics = sdf.typed(
        "physics", "default", "ignored", max_step_size=step, real_time_factor=real_time_factor
    )
    # A world that names any system loses the default ones, so these are all named.
    systems = [
        release.plugin("physics", "Physics"),
        release.plugin("user-commands", "UserCommands"),
        release.plugin("scene-broadcaster", "SceneBroadcaster"),
    ]
    if has_nav2:  # lidars need rendering; nothing else does
        systems.append(release.plugin("sensors", "Sensors", render_engine="ogre2"))
    sun = sdf.typed(
        "light",
        "site-sun",
        "directional",
        cast_shadows="true",
        diffuse=(0.8, 0.8, 0.8, 1),
        direction=(-0.4, 0.2, -0.9),
    )
    models = [
        (quadrotor_model if robot.type.is_aerial else agv_model)(robot, release) for robot in robots
    ]
    obstacles = obstacles_of(mission.map, robots)
    parts = [physics, *systems, sun, *scenery(mission, plan, robots, obstacles.shapes), *models]
    document = sdf.document(sdf.named("world", WORLD_NAME, *parts))
    return obstacles.meshes | {WORLD_FILE: document.encode()}
