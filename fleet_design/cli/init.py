"""`fleet-design init`: write a starter mission."""

import argparse
import shlex
from importlib.resources import files
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.status import DONE
from fleet_design.formats.output import create_text
from fleet_design.model import InputError

_DEFAULT_NAME = "mission.yaml"


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "init",
        help="write a commented starter mission",
        description="Write a starter mission that explains every key. No file is overwritten.",
    )
    parser.add_argument(
        "path",
        nargs="?",
        type=Path,
        default=Path(_DEFAULT_NAME),
        metavar="PATH",
        help=f"the new file, or a folder for it (default: {_DEFAULT_NAME})",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    path = args.path / _DEFAULT_NAME if args.path.is_dir() else args.path
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError.at(path, "must end in .yaml, or be a folder that exists")
    create_text(path, files("fleet_design.formats").joinpath("starter.yaml").read_text("utf-8"))
    print(f"Wrote {path}. Edit it, or plan it as it is:")
    print(f"  fleet-design plan {shlex.quote(str(path))} --plot plan.png")
    return DONE
