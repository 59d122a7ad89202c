"""Make the runs in the interpreter, and pickle what they did to the file that is named."""

import pickle
import sys
from collections import defaultdict
from pathlib import Path
from types import SimpleNamespace

from compiled_support.loader import Interpreter


def watch_moves(tours, profiles):
    """Note each function that is under way when a task enters or leaves a tour."""

    def watched(move):
        def method(*arguments):
            frame = sys._getframe(1)
            while frame:
                profiles.add(frame.f_code.co_qualname)
                frame = frame.f_back
            move(*arguments)

        return method

    tours.link, tours.unlink = watched(tours.link), watched(tours.unlink)


def main(output):
    interpreter = Interpreter()
    interpreter.install()
    from compiled_support.runs import RUNS
    from fleet_design.solvers.compiled.tours import Tours

    results, profiles, lately = {}, defaultdict(set), set()
    watch_moves(Tours, lately)
    for name, run in RUNS.items():
        results[name] = run()
        profiles[name.split()[0]] |= lately
        lately.clear()
    seen, expected = interpreter.seen, interpreter.expected
    record = SimpleNamespace(results=results, profiles=profiles, seen=seen, missed=expected - seen)
    output.write_bytes(pickle.dumps(record))


main(Path(sys.argv[1]))
