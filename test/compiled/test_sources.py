"""The rules in solvers/compiled/__init__.py, as far as reading the sources can check them."""

import ast
import re
from pathlib import Path

import pytest

from compiled_support import HEADERS, SOURCES

# Every other directive either changes what Python means, or has yet to be thought about.
HARMLESS = {"language_level", "annotation_typing", "boundscheck", "initializedcheck", "infer_types"}
MARKERS = {"final", "locals", "nogil", "gil"}  # of `@cython.` and `with cython.`; no directives


def faults_in_text(text):
    """Of a module or a header."""
    for line in re.findall(r"#\s*cython\s*:(.*)", text):
        yield from set(re.findall(r"(\w+)\s*=", line)) - HARMLESS
    yield from set(re.findall(r"(?:@|with )cython\.(\w+)", text)) - MARKERS
    yield from re.findall(r"cython\.(?:cdiv|cmod|float)\b", text)


def faults_in_header(text):
    yield from faults_in_text(text)
    # An array may be stored in single precision, but no variable.
    yield from re.findall(r"\bfloat\b(?!\[:)|\w \*\* |\[-\d", re.sub(r'#.*|""".*"""', "", text))


def faults_in_module(text):
    yield from faults_in_text(text)
    for node in ast.walk(ast.parse(text)):
        match node:
            case ast.BinOp(op=ast.Pow()) | ast.AugAssign(op=ast.Pow()):
                yield ast.unparse(node)
            case ast.BinOp(left, ast.FloorDiv() | ast.Mod(), right) if _is_real(left, right):
                yield ast.unparse(node)
            case ast.Subscript(_, index) if _is_negative(*getattr(index, "elts", [index])):
                yield ast.unparse(node)


def _is_real(*nodes):
    return any(isinstance(getattr(node, "value", None), float) for node in nodes)


def _is_negative(*nodes):
    return any(isinstance(getattr(node, "op", None), ast.USub) for node in nodes)


@pytest.mark.parametrize("module", HEADERS)
def test_the_module_keeps_the_rules(module):
    assert not list(faults_in_header(HEADERS[module].read_text()))
    faults = list(faults_in_module(SOURCES[module].read_text())) if module in SOURCES else []
    assert not faults


def test_the_build_sets_only_harmless_directives():
    setup = (Path(__file__).parents[2] / "setup.py").read_text()
    directives = ast.literal_eval(re.search(r"^DIRECTIVES = (\{.*?\})", setup, re.S | re.M)[1])
    assert set(directives) <= HARMLESS
    assert directives["language_level"] == 3  # at 2, 1 / 3 is 0


@pytest.mark.parametrize(
    "source",
    [
        "# cython: infer_types=True, cdivision=True",
        "# cython: wraparound=False",
        "@cython.cpow(True)\ndef f(): pass",
        "with cython.cdivision(True): pass",
        "x = cython.cast(cython.float, y)",
        "x = 2**n",
        "x = seconds // 0.1",
        "x = rows[0, -1]",
    ],
)
def test_a_breach_is_found(source):
    assert list(faults_in_module(source))
