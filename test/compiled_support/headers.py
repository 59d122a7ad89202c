"""What the interpreter needs of a .pxd: its types, constants and inline functions."""

import ctypes
import re
from functools import cache

from compiled_support import HEADERS
from compiled_support.memory import NULL, struct_type

NUMBERS = {
    "bint": ctypes.c_int,
    "char": ctypes.c_byte,
    "signed char": ctypes.c_byte,
    "unsigned char": ctypes.c_ubyte,
    "short": ctypes.c_short,
    "int": ctypes.c_int,
    "unsigned int": ctypes.c_uint,
    "long": ctypes.c_long,
    "long long": ctypes.c_longlong,
    "unsigned long long": ctypes.c_ulonglong,
    "size_t": ctypes.c_size_t,
    "Py_ssize_t": ctypes.c_ssize_t,
    "double": ctypes.c_double,
}
_DECLARATION = re.compile(
    r"(?:cdef )?(?:readonly |public )?(.*?[\w*\]]) (\w+(?:\[\w+\])?(?:, .+)?)"
)


def text_of(module):
    """The header, without comments or blank lines."""
    return re.sub(r"\n+", "\n", re.sub(r" *#.*", "", HEADERS[module].read_text())) + "\n"


def _blocks(module, keyword):
    """The name and the lines of each struct, enum or class."""
    pattern = rf"^(?:cdef|ctypedef) {keyword} ?(\w*).*:\n((?: .*\n)*)"
    return re.findall(pattern, text_of(module), re.MULTILINE)


def _declarations(lines):
    """Each variable's name and type. Functions are left out."""
    for line in re.sub(r"\([^()]*\)", "()", lines).splitlines():
        if "(" not in line and (found := _DECLARATION.fullmatch(line.strip())):
            for variable in found[2].split(", "):
                name, bracket, length = variable.partition("[")
                yield name, found[1] + bracket + length


@cache
def c_type(name):
    """Its ctypes type; for a pointer, a function that gives its NULL; None for a Python object."""
    name = name.removeprefix("const ")
    if name.endswith("*"):
        return lambda: NULL.cast(c_type(name[:-1].strip()) or ctypes.c_ubyte)
    if array := re.fullmatch(r"(.+)\[(\w+)\]", name):
        lengths = (constants(module).get(array[2]) for module in HEADERS)
        return c_type(array[1]) * int(next(filter(None, lengths), array[2]))
    for module in HEADERS:
        if name in dict(_blocks(module, "enum")):
            return ctypes.c_int
        if lines := dict(_blocks(module, "struct")).get(name):
            return struct_type(name, {field: c_type(kind) for field, kind in _declarations(lines)})
    return NUMBERS.get(name)


def zero_of(kind):
    if kind is None:
        return None
    return kind().value if kind in NUMBERS.values() else kind()


def constants(module):
    """The members of its enums, and the numbers that it defines for C."""
    defined = re.findall(r"#define (\w+) (.+)", HEADERS[module].read_text())
    values = {name: eval(value) for name, value in defined}
    for _, lines in _blocks(module, "enum"):
        number = -1
        for name, value in re.findall(r"(\w+)(?: = (.+))?", lines):
            values[name] = number = eval(value, dict(values)) if value else number + 1
    return values


def types(module):
    return {name: c_type(name) for name, _ in _blocks(module, "(?:struct|enum)")}


def attributes(module):
    """For each class, its attributes' types."""
    return {owner: dict(_declarations(lines)) for owner, lines in _blocks(module, "class")}


def inline_functions(module):
    """As Python source, with the header's cimports as imports."""
    text = text_of(module)
    functions = re.findall(
        r"^cdef inline [^(]*?(\w+)\(([^)]*)\)[^:\n]*:\n((?: .*\n)+)", text, re.MULTILINE
    )
    imports = re.findall(r"^from (\S+) cimport (\([^)]*\)|.*)", text, re.MULTILINE)
    source = [f"from cython.cimports.{origin} import {names}" for origin, names in imports]
    for name, parameters, body in functions:
        names = ", ".join(re.findall(r"(\w+)\s*(?:,|$)", parameters))
        body = re.sub(r"^( +)cdef (.*)", _local_variables, body, flags=re.MULTILINE)
        source.append(f"def {name}({names}):\n{body}")
    return "\n".join(["import cython", *source]) if functions else ""


def _local_variables(line):
    indent, declaration = line.groups()
    if "=" in declaration:
        return indent + re.sub(r"^[^=]*?(\w+ =)", r"\1", declaration)
    declared = (f"{name} = cython.declare({kind!r})" for name, kind in _declarations(declaration))
    return indent + "; ".join(declared)
