"""Prints what pyproject.toml needs to build and run, with the extras named: one per line."""

import argparse
import tomllib
from pathlib import Path


def requirements(extras: list[str]) -> list[str]:
    settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    project = settings["project"]
    return [
        *settings["build-system"]["requires"],
        *project["dependencies"],
        *(line for extra in extras for line in project["optional-dependencies"][extra]),
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extras", nargs="*")
    parser.add_argument("--oldest", action="store_true", help="pin each to its lower bound")
    arguments = parser.parse_args()
    for line in requirements(arguments.extras):
        print(line.replace(">=", "==") if arguments.oldest else line)
