"""Memory for compiled objects, so that no search loop allocates or counts references."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    raise ImportError("The solvers are not compiled: run `python setup.py build_ext --inplace`.")

# Unused bytes after each block and object, so that no two threads write to one cache line.
_PADDING = 128


class Arena:
    """The base of objects that hold C pointers. What they point to lives as long as they do."""

    def __cinit__(self) -> None:
        self._blocks: list[Any] = []

    def allocate(self, size: int) -> Any:
        """`size` bytes of zeros."""
        return self.borrow(np.zeros(size + _PADDING, np.uint8), np.uint8)

    def ints(self, count: int) -> Any:
        return cython.cast("int*", self.allocate(count * cython.sizeof(cython.int)))

    def doubles(self, count: int) -> Any:
        return cython.cast("double*", self.allocate(count * cython.sizeof(cython.double)))

    def borrow(self, array: Any, dtype: Any) -> Any:
        """A pointer to the array's values, which are copied only if their layout differs."""
        block = np.ascontiguousarray(array, dtype) if np.size(array) else np.zeros(1, dtype)
        self._blocks.append(block)
        return cython.cast("void*", cython.cast(cython.size_t, block.ctypes.data))
