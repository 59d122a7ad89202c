"""Rewrites a module's syntax tree to use C's memory, and to report what it does."""

import ast


def _call(name, *arguments):
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


class WithMemory(ast.NodeTransformer):
    def __init__(self, has_views):
        self._has_views = has_views

    def visit_Import(self, node):
        return ast.Pass() if node.names[0].name == "cython" else node

    def visit_ImportFrom(self, node):
        if node.module.startswith("cython.cimports.libc"):
            lines = (f"{each.asname or each.name} = _c_libc[{each.name!r}]" for each in node.names)
            return ast.parse("\n".join(lines)).body
        node.module = node.module.removeprefix("cython.cimports.")
        return node

    def visit_Call(self, node):
        match ast.unparse(node.func), node.args:
            case "cython.address", [ast.Subscript(container, index)]:
                return _call("_c_address_of", self.visit(container), self.visit(index))
            case "cython.address", [struct]:
                return _call("_c_address_of", self.visit(struct))
            case "cython.sizeof", [ast.Subscript(pointer)]:  # which may be NULL
                return _call("_c_item_size", self.visit(pointer))
        return self.generic_visit(node)

    def visit_Subscript(self, node):
        self.generic_visit(node)
        if self._has_views:
            node.value = _call("_c_view", node.value)
        return node

    def visit_Assign(self, node):
        self.generic_visit(node)
        if isinstance(node.value, ast.Tuple):
            node.value.elts = [_call("_c_by_value", each) for each in node.value.elts]
        elif not isinstance(node.value, ast.BinOp | ast.Constant):
            node.value = _call("_c_by_value", node.value)
        return node

    def visit_FunctionDef(self, node):
        changed = {
            ast.unparse(each.value).split(".")[0]
            for each in ast.walk(node)
            if isinstance(each, ast.Attribute) and isinstance(each.ctx, ast.Store)
        }
        for name in changed & {each.arg for each in node.args.args} - {"self"}:
            node.body[:0] = ast.parse(f"{name} = {name}").body  # an assignment copies a struct
        return self.generic_visit(node)


class WithReports(ast.NodeTransformer):
    """Reports each call, and each outcome of a chance. `expected` lists all that could be."""

    def __init__(self, module, tree, header):
        self.expected, self._header = set(), header
        self._scope = [module]
        self._shares = {
            target.id
            for node in tree.body
            if isinstance(node, ast.Assign) and _is_share(node.value)
            for target in node.targets
            if isinstance(target, ast.Name) and not target.id.startswith("_")
        }

    def visit_ClassDef(self, node):
        self._scope.append(node.name)
        self.generic_visit(node)
        self._scope.pop()
        return node

    def visit_FunctionDef(self, node):
        name = ".".join([*self._scope, node.name])
        if f" {node.name}(" in self._header:  # the others are Python's way in, not operators
            self.expected.add((name, "is called"))
        self.visit_ClassDef(node)
        node.body[:0] = ast.parse(f"_c_seen.add({(name, 'is called')!r})").body
        return node

    def visit_Compare(self, node):
        words = {getattr(each, "id", getattr(each, "attr", "")) for each in ast.walk(node)}
        if not words & {"uniform", *self._shares}:
            return node
        name = f"{'.'.join(self._scope)}: {ast.unparse(node)}"
        self.expected |= {(name, True), (name, False)}
        return _call("_c_outcome", ast.Constant(name), node)


def _is_share(node):
    is_number = all(
        isinstance(each, ast.Constant | ast.BinOp | ast.operator) for each in ast.walk(node)
    )
    value = eval(ast.unparse(node)) if is_number else None
    return isinstance(value, int | float) and 0 <= value < 1
