"""C's memory, with an error wherever C would go out of bounds or change a number silently."""

import ctypes
from functools import cache

import numpy as np

_NOWHERE = np.zeros(0, np.uint8)


def _python(value):
    return value.item() if isinstance(value, np.generic) else value


def _check_stored(stored, value):
    if isinstance(stored, int) and stored != value:
        raise OverflowError(f"C would store {value} as {stored}")


class Pointer:
    """To one of the `items`, which lie in a block of writable memory."""

    __slots__ = ("_at", "_block", "_items", "_skipped")

    def __init__(self, block, items, skipped, at):
        self._block, self._items, self._skipped, self._at = block, items, skipped, at

    @staticmethod
    def into(block, kind=ctypes.c_ubyte, start=0):
        """To the item that begins `start` bytes into an array or a struct."""
        size = ctypes.sizeof(kind)
        at, skipped = divmod(start, size)
        length = block.nbytes if isinstance(block, np.ndarray) else ctypes.sizeof(block)
        items = (kind * ((length - skipped) // size)).from_buffer(block, skipped)
        return _pointer_type(kind)(block, items, skipped, at)

    def cast(self, kind):
        return Pointer.into(self._block, kind, self._start())

    def item_size(self):
        return ctypes.sizeof(self._items._type_)

    def bytes_ahead(self, count=None):
        ahead = np.frombuffer(self._block, np.uint8)[self._start() :]
        if self._at < 0 or not 0 <= (count or 0) <= len(ahead):
            raise IndexError(f"{count} bytes do not fit in {len(ahead)}")
        return ahead[:count]

    def __add__(self, count):
        return type(self)(self._block, self._items, self._skipped, self._at + count)

    def __sub__(self, other):
        if isinstance(other, Pointer):
            return (self._address() - other._address()) // self.item_size()
        return self + -other

    def __eq__(self, other):
        return self._address() == other._address()

    def __bool__(self):
        return self._block is not _NOWHERE

    def __getitem__(self, index):
        if index < 0 or self._at < 0:
            raise IndexError("a negative index counts from the end in Python, but not in C")
        return self._items[self._at + index]

    def __setitem__(self, index, value):
        self[index]
        self._items[self._at + index] = _python(value)
        _check_stored(self[index], value)

    def _start(self):
        return self._skipped + self._at * self.item_size()

    def _address(self):
        return ctypes.addressof(self._items) + self._at * self.item_size()


@cache
def _pointer_type(kind):
    """A pointer to a struct has the struct's fields."""

    def field(name):
        return property(lambda p: getattr(p[0], name), lambda p, value: setattr(p[0], name, value))

    names = (name.lstrip("_") for name, _ in getattr(kind, "_fields_", ()))
    return type("Pointer", (Pointer,), {"__slots__": (), **{name: field(name) for name in names}})


NULL = Pointer.into(_NOWHERE)
_POINTERS = [NULL]  # a struct holds a pointer as its place in this list


class Struct(ctypes.Structure):
    def __setattr__(self, field, value):
        super().__setattr__(field, _python(value))
        _check_stored(getattr(self, field), value)


def struct_type(name, fields):
    """`fields` maps names to C types, or for a pointer to a function that gives its NULL."""
    layout, members = [], {}
    for field, kind in fields.items():
        if not isinstance(kind, type):
            layout.append((f"_{field}", ctypes.c_size_t))
            members[field] = _pointer_field(f"_{field}", kind)
        else:
            layout.append((field, kind))
    return type(name, (Struct,), {"_fields_": layout, **members})


def _pointer_field(handle, null):
    def store(struct, pointer):
        _POINTERS.append(pointer)
        setattr(struct, handle, len(_POINTERS) - 1)

    return property(lambda struct: _POINTERS[getattr(struct, handle)] or null(), store)


def by_value(value):
    return type(value).from_buffer_copy(value) if isinstance(value, Struct) else value


class View:
    """A numpy array as a memoryview: its items are Python's numbers, and True is the index 1."""

    def __init__(self, array):
        self._array = array

    @classmethod
    def of(cls, value):
        return cls(value) if isinstance(value, np.ndarray) else value

    def __getitem__(self, index):
        return _python(self._array[_plain(index)])

    def __setitem__(self, index, value):
        self._array[_plain(index)] = value
        if np.isscalar(value):
            _check_stored(self[index], value)


def _plain(index):
    if isinstance(index, tuple):
        return tuple(map(_plain, index))
    return int(index) if isinstance(index, bool | np.bool_) else index


def address_of(container, index=None):
    """Of an item of a pointer or an array, or of a struct."""
    if isinstance(container, Pointer):
        return container + index
    if isinstance(container, np.ndarray):
        start = int(np.dot(index, container.strides).sum())
        return Pointer.into(container, np.ctypeslib.as_ctypes_type(container.dtype), start)
    if index is None:
        return Pointer.into(container, type(container))
    return Pointer.into(container, container._type_) + index
