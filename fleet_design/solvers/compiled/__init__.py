"""The compiled parts that the heuristics share: the problem's arrays, tours and random numbers.

Each module is typed Python, and the .pxd beside it gives the C types. Methods that the .pxd marks
`cdef` run without the GIL and can be called from other compiled modules only.

Compiled code must mean what its source means in Python, so:

- `infer_types` is the only directive that a module sets. `/`, `//` and `%` are then Python's, and
  a divisor must never be 0.
- No index is negative, as a pointer has no end to count from. Nor is any out of range.
- Integers stay within their C type: cast one factor of a large product to `Py_ssize_t`. Where
  bits or a fraction are meant to go, `cython.cast` says so.
- Reals are `double`. Powers are products or libc's `pow`, and `//` and `%` are for integers.
- `a.b.c += 1` is written out, since Cython 3.0 wants the GIL for it where `b` is an object.

test/compiled checks the sources for this, and runs each module both compiled and interpreted.
"""
