"""The `fleet-design` command. Each subcommand is a module with `register` and `run`."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence

from fleet_design.cli import advise, check, days, export, init, plan, run, simulate, sweep, world
from fleet_design.cli.status import BAD_INPUT, INTERRUPTED, PIPE_CLOSED
from fleet_design.model import InputError

_COMMANDS = (init, plan, check, simulate, sweep, advise, days, export, run, world)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    args = _parser().parse_args(argv)
    logging.basicConfig(format="warning: %(message)s", level=logging.WARNING)
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        for fault in error.faults:
            print(f"error: {fault}", file=sys.stderr)
        return BAD_INPUT
    except (KeyboardInterrupt, InterruptedError):
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fleet-design", description="Choose a robot fleet and its tours, within a budget."
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands)
    return parser
