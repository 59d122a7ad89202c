"""Runs the modules that have a .pxd in the interpreter, to compare with their compiled form.

Memory is C's: pointers, and structs that are copied by assignment. All else is Python's, so the
two runs differ wherever compiling changes what the source means.
"""

from pathlib import Path

import fleet_design

PACKAGE = Path(fleet_design.__file__).parent
HEADERS = {
    ".".join(header.relative_to(PACKAGE.parent).with_suffix("").parts): header
    for header in sorted(PACKAGE.rglob("*.pxd"))
}
SOURCES = {
    name: header.with_suffix(".py")
    for name, header in HEADERS.items()
    if header.with_suffix(".py").exists() and header.stem != "__init__"
}
