"""Options that several commands share."""

import argparse
import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from fleet_design.formats import load_mission
from fleet_design.formats.output import require_writable
from fleet_design.model import InputError, Mission

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def non_negative(text: str) -> float:
    """An argument type: a finite number, 0 or more."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of 0 or more")
    return value


def share(text: str) -> float:
    """An argument type: `20%` or `0.2`."""
    return non_negative(text[:-1]) / 100 if text.endswith("%") else non_negative(text)


def add_mission(parser: argparse.ArgumentParser, *, budget: bool = True) -> None:
    parser.add_argument("mission", type=Path, metavar="MISSION", help="a YAML or JSON file")
    if budget:
        parser.add_argument(
            "--budget", type=non_negative, metavar="B", help="in place of the mission's budget"
        )


def mission_from(args: argparse.Namespace) -> Mission:
    """The mission that the options of `add_mission` name."""
    mission = load_mission(args.mission)
    budget = getattr(args, "budget", None)
    return mission if budget is None else replace(mission, budget=budget)


def require_outputs(outputs: Iterable[Path | None], *, inputs: Iterable[Path]) -> None:
    """Refuse, before any search, an output that is unwritable or would replace a file in use."""
    in_use = {path.resolve(): "the input" for path in inputs}
    for path in filter(None, outputs):
        require_writable(path)
        if path.is_file() or not path.exists():  # a device can take several outputs
            if (target := path.resolve()) in in_use:
                raise InputError.at(path, f"writing it would overwrite {in_use[target]}")
            in_use[target] = "another output"


def add_search(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("search")
    stop = group.add_mutually_exclusive_group()
    stop.add_argument(
        "--time-limit",
        type=non_negative,
        metavar="SECONDS",
        help="of a search, not of loading or the roadmap (default: by the number of tasks)",
    )
    stop.add_argument(
        "--iterations", type=int, metavar="N", help="per thread; gives a repeatable result"
    )
    group.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    group.add_argument("--threads", type=int, metavar="N", help="default: one per core")
    group.add_argument(
        "--time-margin",
        type=share,
        default=0.0,
        metavar="SHARE",
        help="plan as if travel took this much longer, as in 20%% or 0.2 (default: 0)",
    )


def add_verify(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--verify",
        action="store_true",
        help="allow for traffic: give only plans that have come through a clean simulated run",
    )


def search_from(args: argparse.Namespace) -> dict[str, Any]:
    """The options of `add_search`, as the keyword arguments of `design`."""
    names = ("time_limit", "iterations", "seed", "threads", "time_margin")
    return {name: getattr(args, name) for name in names}
