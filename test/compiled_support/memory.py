"""C's memory, with an error wherever C would go out of bounds or change a number silently."""

import ctypes

import numpy as np

_POINTERS = [None]  # a struct holds a pointer as its place in this list


def _check_stored(stored, value):
    if isinstance(stored, int) and stored != value:
        raise OverflowError(f"C would store {value} as {stored}")


class Pointer:
    """To the item that begins `start` bytes into a contiguous numpy array."""

    def __init__(self, block, kind=ctypes.c_ubyte, start=0):
        size = ctypes.sizeof(kind)
        before, address = start // size, block.ctypes.data + start
        count = before + (block.nbytes - start) // size
        items = (kind * count).from_address(address - before * size)
        vars(self).update(_block=block, _kind=kind, _start=start, _items=items, _before=before)

    def cast(self, kind):
        return Pointer(self._block, kind, self._start)

    def __add__(self, count):
        return Pointer(self._block, self._kind, self._start + count * ctypes.sizeof(self._kind))

    def __getitem__(self, index):
        if index < 0:
            raise IndexError(f"{index} counts from the end in Python, but not in C")
        return self._items[self._before + index]

    def __setitem__(self, index, value):
        self[index]
        self._items[self._before + index] = value
        _check_stored(self[index], value)

    def __getattr__(self, field):
        return getattr(self._items[self._before], field)

    def __setattr__(self, field, value):
        setattr(self._items[self._before], field, value)

    def bytes_ahead(self, count):
        ahead = self._block.reshape(-1).view(np.uint8)[self._start :]
        if not 0 <= count <= len(ahead):
            raise IndexError(f"{count} bytes do not fit in {len(ahead)}")
        return ahead[:count]


class Struct(ctypes.Structure):
    def __setattr__(self, field, value):
        super().__setattr__(field, value)
        _check_stored(getattr(self, field), value)


def struct_type(name, fields):
    """`fields` maps names to C types, and to `Pointer` for any pointer."""
    layout, members = [], {}
    for field, kind in fields.items():
        if kind is Pointer:
            layout.append((f"_{field}", ctypes.c_size_t))
            members[field] = _pointer_field(f"_{field}")
        else:
            layout.append((field, kind))
    return type(name, (Struct,), {"_fields_": layout, **members})


def _pointer_field(handle):
    def store(struct, pointer):
        _POINTERS.append(pointer)
        setattr(struct, handle, len(_POINTERS) - 1)

    return property(lambda struct: _POINTERS[getattr(struct, handle)], store)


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
        item = self._array[_plain(index)]
        return item.item() if isinstance(item, np.generic) else item

    def __setitem__(self, index, value):
        self._array[_plain(index)] = value
        if np.isscalar(value):
            _check_stored(self[index], value)


def _plain(index):
    if isinstance(index, tuple):
        return tuple(map(_plain, index))
    return int(index) if isinstance(index, bool) else index


def address_of(container, index=None):
    """Of an item of a pointer or an array, or of a struct."""
    if isinstance(container, Pointer):
        return container + index
    if isinstance(container, np.ndarray):
        start = int(np.dot(index, container.strides).sum())
        return Pointer(container, np.ctypeslib.as_ctypes_type(container.dtype), start)
    block = np.frombuffer(container, np.uint8)
    return (
        Pointer(block, type(container))
        if index is None
        else Pointer(block, container._type_) + index
    )
