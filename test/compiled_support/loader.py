"""Imports each module that has a .pxd from its source."""

import ast
import importlib.abc
import importlib.util
import re
import sys

import numpy as np

from compiled_support import HEADERS, SOURCES, headers, memory, stand_ins
from compiled_support.rewriting import WithMemory, WithReports


class Interpreter(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """`seen` collects the calls and the outcomes of chances, of those that are `expected`."""

    def __init__(self):
        self.seen, self.expected = set(), set()

    def install(self):
        assert not set(HEADERS) & set(sys.modules), "a compiled module is already imported"
        sys.meta_path.insert(0, self)
        arena = importlib.import_module("fleet_design.solvers.compiled.arena")
        arena._PADDING = 0
        arena.Arena.borrow = _borrow
        self.expected.remove(("solvers.compiled.arena.Arena.borrow", "is called"))
        for name in SOURCES:
            importlib.import_module(name)

    def find_spec(self, name, path, target=None):
        return importlib.util.spec_from_loader(name, self) if name in HEADERS else None

    def exec_module(self, module):
        name = module.__name__
        vars(module).update(
            headers.types(name) | headers.constants(name),
            cython=stand_ins.cython,
            _c_libc=stand_ins.libc,
            _c_item_size=memory.Pointer.item_size,
            _c_address_of=memory.address_of,
            _c_by_value=memory.by_value,
            _c_view=memory.View.of,
            _c_seen=self.seen,
            _c_outcome=self._outcome,
        )
        self._execute(module, ast.parse(headers.inline_functions(name)), HEADERS[name])
        if name in SOURCES:
            tree = ast.parse(SOURCES[name].read_text())
            reports = WithReports(name.removeprefix("fleet_design."), tree, headers.text_of(name))
            self._execute(module, reports.visit(tree), SOURCES[name])
            self.expected |= reports.expected
        for owner, attributes in headers.attributes(name).items():
            _start_at_zero(getattr(module, owner), attributes)

    def _execute(self, module, tree, path):
        has_views = bool(re.search(r"\[ *:", headers.text_of(module.__name__)))
        tree = ast.fix_missing_locations(WithMemory(has_views).visit(tree))
        exec(compile(tree, path, "exec"), vars(module))

    def _outcome(self, chance, outcome):
        self.seen.add((chance, bool(outcome)))
        return outcome


def _borrow(arena, array, dtype):
    return memory.Pointer.into(np.require(array, dtype, ["C", "WRITEABLE"]))


def _start_at_zero(owner, attributes):
    """As the attributes of an extension type do."""
    owner.c_attributes = getattr(owner, "c_attributes", {}) | attributes

    def new(cls, *args, **kwargs):
        instance = object.__new__(cls)
        for name, kind in cls.c_attributes.items():
            setattr(instance, name, headers.zero_of(headers.c_type(kind)))
        if hasattr(instance, "__cinit__"):
            instance.__cinit__()
        return instance

    owner.__new__ = staticmethod(new)
