"""pyproject.toml and package.xml describe the same package."""

import re
import tomllib
from configparser import ConfigParser
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from xml.etree import ElementTree

import pytest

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


def test_setup_cfg_configures_the_tests_and_finds_the_packages(pytestconfig):
    assert pytestconfig.inipath == ROOT / "setup.cfg"
    (settings := ConfigParser()).read(ROOT / "setup.cfg")
    assert settings["options.packages.find"]["include"] == "fleet_design*"


def test_the_ament_marker_is_installed_from_resource():
    index = pytest.importorskip("ament_index_python")
    _, prefix = index.get_resource("packages", "fleet_design")
    marker = Path(prefix, "share/ament_index/resource_index/packages/fleet_design")
    source = ROOT / "resource" / "fleet_design"
    assert marker.read_bytes() == source.read_bytes()
    assert not marker.is_symlink() or marker.samefile(source)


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
