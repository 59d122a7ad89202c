"""pyproject.toml and package.xml describe the same package."""

import re
import tomllib
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
MANIFEST = ElementTree.parse(ROOT / "package.xml")


def declared(*tags):
    return {element.text for tag in tags for element in MANIFEST.findall(tag)}


def test_the_versions_agree():
    assert MANIFEST.findtext("version") == PROJECT["version"]


def test_every_dependency_has_its_rosdep_key():
    renamed = {"Pillow": "pil", "PyYAML": "yaml"}
    names = (line.partition(">=")[0] for line in PROJECT["dependencies"])
    assert {f"python3-{renamed.get(name, name)}" for name in names} <= declared("exec_depend")


def test_every_interface_package_that_is_imported_is_declared():
    sources = "\n".join(file.read_text() for file in ROOT.glob("fleet_design/ros/**/*.py"))
    imported = set(re.findall(r"from (\w+_(?:msgs|srvs|interfaces))\b", sources))
    assert "nav_msgs" in imported
    assert imported <= declared("depend", "exec_depend")


def test_every_module_with_a_pxd_runs_compiled():
    sources = [header.with_suffix(".py") for header in ROOT.glob("fleet_design/**/*.pxd")]
    names = [
        ".".join(source.relative_to(ROOT).with_suffix("").parts)
        for source in sources
        if source.exists() and source.stem != "__init__"
    ]
    assert names
    for name in names:
        assert import_module(name).__file__.endswith(tuple(EXTENSION_SUFFIXES)), name
