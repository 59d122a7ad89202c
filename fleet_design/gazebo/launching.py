"""All that a run in Gazebo needs before any process starts: the plan, the world and parameters."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from fleet_design.formats import load_mission, load_plan, save_mission, save_plan
from fleet_design.formats.output import write_text
from fleet_design.gazebo.export import WorldFolder, with_room_for_bodies, write_world
from fleet_design.gazebo.nav2 import NAV2_MARGIN
from fleet_design.gazebo.programs import Gazebo
from fleet_design.gazebo.robot import Robot
from fleet_design.model import InputError, Mission, Plan
from fleet_design.planning import design

_READY_TIMEOUT = 180.0  # seconds: Gazebo's first start and several Nav2 stacks are slow
_FOLLOWER_MARGIN = 0.25


@dataclass(frozen=True)
class Launch:
    """A mission that is ready to run."""

    mission: Mission
    plan: Plan
    folder: WorldFolder
    gazebo_command: list[str]

    @property
    def mission_file(self) -> Path:
        return self.folder.path / "simulated-mission.yaml"

    @property
    def plan_file(self) -> Path:
        return self.folder.path / "simulated-plan.json"

    @property
    def report_file(self) -> Path:
        return self.folder.path / "report.json"

    @property
    def parameters_file(self) -> Path:
        """For the nodes `dispatcher` and `gazebo_equipment`."""
        return self.folder.path / "simulated-parameters.yaml"

    @property
    def nav2_robots(self) -> list[Robot]:
        return [robot for robot in self.folder.robots if robot.uses_nav2]

    @property
    def summary(self) -> str:
        fleet = ", ".join(robot.name for robot in self.folder.robots) or "no robot"
        tasks = f"{self.plan.served} of {len(self.mission.all_tasks)} tasks"
        return f"{tasks} for {fleet}; see {self.folder.path}"


def prepare_launch(
    gazebo: Gazebo,
    mission_file: str | Path,
    plan_file: str | Path,
    output: str | Path,
    *,
    time_margin: str | float,
    real_time_factor: str | float,
    nav2: bool = False,
    headless: bool = True,
    localization: str = "truth",
) -> Launch:
    """Plan, unless there is a `plan_file`, and write every file. Launch arguments are text.

    An empty `time_margin` stands for the one that suits the navigation.
    """
    factor = _number("real_time_factor", real_time_factor)
    mission = load_mission(Path(mission_file).expanduser())
    if plan_file:
        plan = load_plan(Path(plan_file).expanduser())
    else:
        mission = with_room_for_bodies(mission)
        usual = NAV2_MARGIN if nav2 else _FOLLOWER_MARGIN
        margin = usual if time_margin == "" else _number("time_margin", time_margin)
        plan = design(mission, time_margin=margin)
    folder = write_world(
        mission,
        plan,
        Path(output).expanduser(),
        fortress=gazebo.is_fortress,
        nav2=nav2,
        real_time_factor=factor,
        localization=localization,
    )
    has_lidars = any(robot.uses_nav2 for robot in folder.robots)
    command = gazebo.command_for(folder.world, headless=headless, has_lidars=has_lidars)
    launch = Launch(mission, plan, folder, command)
    save_mission(mission, launch.mission_file)
    save_plan(plan, launch.plan_file)
    files = {"mission": str(launch.mission_file), "plan": str(launch.plan_file)}
    dispatcher = files | {
        "use_sim_time": True,
        "report": str(launch.report_file),
        "journal": "",  # simulated robots start afresh with each launch
        "ground.driver": "nav2" if nav2 else "velocity",
        "ground.docking": False,  # a simulated robot charges by standing at the charger
        "ready_timeout": _READY_TIMEOUT,
    }
    nodes = {"/**/dispatcher": dispatcher, "/**/gazebo_equipment": dict(files)}
    content = {name: {"ros__parameters": values} for name, values in nodes.items()}
    write_text(launch.parameters_file, yaml.safe_dump(content))
    return launch


def _number(name: str, value: str | float) -> float:
    try:
        return float(value)
    except ValueError:
        raise InputError.at(name, f"{value!r} is not a number") from None
