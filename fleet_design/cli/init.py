"""`fleet-design init`: write a starter mission."""

import argparse
import shlex
from pathlib import Path

from fleet_design import formats
from fleet_design.cli import options
from fleet_design.cli.status import DONE
from fleet_design.examples import PLANT_MISSION
from fleet_design.formats.output import create_text
from fleet_design.model import InputError

_DEFAULT_NAME = "mission.yaml"
_STARTER = Path(formats.__file__).with_name("starter.yaml")
_EXAMPLES = {"plant": (PLANT_MISSION, ("layout.json", "flows.csv"))}


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "init",
        help="write a commented starter mission",
        description="Write a starter mission that explains its keys. No file is overwritten.",
    )
    parser.add_argument(
        "path",
        nargs="?",
        type=Path,
        default=Path(_DEFAULT_NAME),
        metavar="PATH",
        help=f"the new file, or a folder for it (default: {_DEFAULT_NAME})",
    )
    parser.add_argument(
        "--example",
        choices=_EXAMPLES,
        help="write this instead: a plant with a layout, a from-to sheet and a charger",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    path = args.path / _DEFAULT_NAME if args.path.is_dir() else args.path
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError.at(path, "must end in .yaml, or be a folder that exists")
    if args.example:
        mission, companions = _EXAMPLES[args.example]
        sources = {path: mission} | {
            path.parent / name: mission.parent / name for name in companions
        }
    else:
        sources = {path: _STARTER}
    for target in sources:  # so that an example is written whole or not at all
        if target.exists() or target.is_symlink():
            raise InputError.at(
                target, "cannot be written: it exists already, and is left as it is"
            )
    for target, source in sources.items():
        create_text(target, source.read_text("utf-8"))
    print(f"Wrote {', '.join(map(str, sources))}. Edit, or plan it as it is:")
    print(f"  fleet-design plan {shlex.quote(str(path))} --plot plan.png")
    return DONE
