"""Compare our solver with OR-Tools and PyVRP, on the same travel times.

The peers get ten times our time. Every answer passes the plan checker.
"""

import argparse
import sys
from importlib.metadata import version
from pathlib import Path

from benchmarks.missions import suite
from benchmarks.peers.results import LABELS, compare
from benchmarks.peers.summary import plot, table
from fleet_design.formats import load_mission
from fleet_design.model import InputError, Mission
from fleet_design.planning import prepare

PEERS = [solver for solver in LABELS if solver != "lns"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peers", description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="of mission files (default: the generated suite)"
    )
    parser.add_argument("--match", default="", help="only missions with this in their name")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS, help="default: all")
    parser.add_argument(
        "--output",
        type=Path,
        default=Path("build/peers"),
        help="for the table, the plot and each run; the peers' runs found there are reused",
    )
    parser.add_argument("--reuse-ours", action="store_true", help="reuse our solver's runs too")
    args = parser.parse_args()

    missions = _load(args.folder) if args.folder else suite()
    results = []
    for name, mission in missions.items():
        if args.match in name:
            print(name, file=sys.stderr)
            instance = prepare(mission)
            results.append(compare(name, instance, args.output, args.peers, args.reuse_ours))
    if not results:
        parser.error("there is no mission to run")
    packages = sorted({peer.partition("-")[0] for peer in args.peers})
    text = f"{table(results)}\n\n{', '.join(f'{each} {version(each)}' for each in packages)}\n"
    (args.output / "table.md").write_text(text)
    plot(results, args.output / "quality-against-time.png")
    print(text, end="")


def _load(folder: Path) -> dict[str, Mission]:
    paths = [path for path in sorted(folder.glob("*")) if path.suffix in {".json", ".yaml", ".yml"}]
    return {path.stem: load_mission(path) for path in paths}


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
