"""Keeps what is costly to build while it is in use, and for a while after."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar
from weakref import WeakMethod, WeakValueDictionary

Value = TypeVar("Value")

_REMEMBERED_POINTS = 8192


def remembering(
    method: Callable[[float, float], Value], most: int = _REMEMBERED_POINTS
) -> Callable[[float, float], Value]:
    """A method of (x, y) with its latest answers kept, for its own object to hold.

    It refers to that object weakly, or a large roadmap would linger until garbage is collected.
    """
    reference: Any = WeakMethod(method)
    return lru_cache(most)(lambda x, y: reference()(x, y))


class Cache:
    """Gives equal keys the same object. Of those that nobody else holds, it keeps the most
    recently used, up to a total weight."""

    def __init__(self, capacity: float) -> None:
        self._capacity = capacity
        self._alive: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
        # By the values' ids, since a key may take long to hash. The oldest comes first.
        self._recent: OrderedDict[int, tuple[Any, float]] = OrderedDict()
        self._lookup = threading.Lock()
        self._building = threading.RLock()  # apart, so that no lookup waits for a build

    def get(self, key: Hashable, build: Callable[[], Value], weight: float) -> Value:
        with self._lookup:
            value = self._alive.get(key)
        if value is None:
            with self._building:
                value = self._alive.get(key)
                if value is None:
                    value = build()
                with self._lookup:
                    self._alive[key] = value
        with self._lookup:
            self._recent[id(value)] = value, weight
            self._recent.move_to_end(id(value))
            total = sum(held for _, held in self._recent.values())
            while total > self._capacity and len(self._recent) > 1:
                total -= self._recent.popitem(last=False)[1][1]
        return value
