"""Compiles each module that has a .pxd beside it. Both pip and CMake build through this file."""

import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# None of these changes what correct Python means, as cdivision, cpow and wraparound=False would.
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # The .pxd gives the C types; annotations are for readers and mypy.
    "boundscheck": False,
    "initializedcheck": False,
}

# No -march, and no fused multiply-add: a seed gives the same plan on every processor.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]


class BuildCython(build_ext):
    """Keeps the generated C in the build folder, out of the sources and the sdist."""

    def build_extensions(self) -> None:
        for extension in self.extensions:
            (generated,) = cythonize(
                extension, build_dir=self.build_temp, compiler_directives=DIRECTIVES
            )
            extension.sources = generated.sources
        self.parallel = self.parallel or True  # one compiler per core
        super().build_extensions()


def compiled_modules() -> list[Extension]:
    sources = (header.with_suffix(".py") for header in sorted(Path("fleet_design").rglob("*.pxd")))
    return [
        Extension(".".join(source.with_suffix("").parts), [str(source)], extra_compile_args=FLAGS)
        for source in sources
        if source.exists() and source.stem != "__init__"
    ]


setup(ext_modules=compiled_modules(), cmdclass={"build_ext": BuildCython})
