"""A priority queue of integers for compiled code, which `heapq` would slow tenfold."""

import numpy as np


class Heap:
    """Binary, with the least key first."""

    def __init__(self) -> None:
        self._keys, self._items = np.empty(1024), np.empty(1024, np.intc)
        self.size = 0

    def push(self, key: float, item: int) -> None:
        if self.size == self._keys.shape[0]:
            self._keys, self._items = np.tile(self._keys, 2), np.tile(self._items, 2)
        slot = self.size
        self.size += 1
        while slot > 0:
            parent = (slot - 1) // 2
            if self._keys[parent] <= key:
                break
            self._keys[slot], self._items[slot] = self._keys[parent], self._items[parent]
            slot = parent
        self._keys[slot], self._items[slot] = key, item

    def pop(self) -> int:
        item = self._items[0]
        self.size -= 1
        key, slot, child = self._keys[self.size], 0, 1
        while child < self.size:
            if child + 1 < self.size and self._keys[child + 1] < self._keys[child]:
                child += 1
            if key <= self._keys[child]:
                break
            self._keys[slot], self._items[slot] = self._keys[child], self._items[child]
            slot, child = child, 2 * child + 1
        self._keys[slot], self._items[slot] = key, self._items[self.size]
        return item
