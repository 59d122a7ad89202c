"""The compiled parts that the heuristics share: the problem's arrays, tours and random numbers.

Each module is typed Python, and the .pxd beside it gives the C types. Methods that the .pxd marks
`cdef` run without the GIL and can be called from other compiled modules only.
"""
