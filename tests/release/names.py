"""Finds the names that users rely on. `pin` stores them, and the tests find them again in the same way.

Usage: names.py file FILE | names.py python PACKAGE | names.py choices <HELP
"""

import ast
import csv
import json
import re
import sys
import tomllib
import zipfile
from pathlib import Path

import h5py


def key_paths(value, path=""):
    """A reason, a doubt or a warning comes and goes with the data, so none is taken for a name."""
    if isinstance(value, list):
        tables = [item for item in value if isinstance(item, (list, dict))]
        return {path}.union(*(key_paths(item, path + "[]") for item in tables))
    if isinstance(value, dict):
        kept = {key: item for key, item in value.items() if not key.endswith(("reason", "reasons", "doubt", "doubts"))}
        return {path}.union(*(key_paths(item, f"{path}/{key}") for key, item in kept.items()))
    return {path}


def hdf5_names(path):
    with h5py.File(path) as file:
        names = set(file.attrs)
        file.visititems(lambda name, item: names.update([name, *(f"{name}@{key}" for key in item.attrs)]))
    return {re.sub(r"\d{6}", "N", name) for name in names}


def sheet_names(path):
    with zipfile.ZipFile(path) as book:
        return set(re.findall(r'<sheet [^>]*?name="([^"]*)"', book.read("xl/workbook.xml").decode()))


def ags_headings(path):
    names, group = set(), ""
    for kind, *cells in filter(None, csv.reader(path.read_text().splitlines())):
        if kind == "GROUP":
            (group,) = cells
        if kind == "HEADING":
            names.update(f"{group}/{cell}" for cell in cells)
    return names


def columns(path):
    """Each with its place, since a script may count them. A new one goes at the end."""
    with open(path, newline="", encoding="utf-8") as file:
        return {f"{place:03} {name}" for place, name in enumerate(next(csv.reader(file)), 1)}


def names_in(path):
    """A file of another kind has none: it need only exist."""
    readers = {
        ".ags": ags_headings,
        ".csv": columns,
        ".h5": hdf5_names,
        ".json": lambda path: key_paths(json.loads(path.read_text())),
        ".names": lambda path: set(path.read_text().splitlines()),
        ".toml": lambda path: key_paths(tomllib.loads(path.read_text())),
        ".xdmf": lambda path: set(re.findall(r'<Attribute Name="([^"]*)"', path.read_text())),
        ".xlsx": sheet_names,
    }
    return readers[path.suffix](path) if path.suffix in readers else set()


def choices_in(help_text):
    """The roles of `reduce --column`, and the names of `--pick` with the words that each takes."""
    roles = re.search(r"Roles:(.*?)\n  --", help_text, re.DOTALL)
    choices = {f"column {role}" for role in re.findall(r"\w+", roles[1] if roles else "")}
    for name, value in re.findall(r"^ {20,}([\w.]+)=(.*)", help_text, re.MULTILINE):
        choices |= {f"pick {name}", *(f"pick {name}={word}" for word in value.strip().split("|") if word.isalpha())}
    return choices


def arguments_of(function):
    """Each is "name kind", and then "=default" if it has one."""
    given = function.args
    by_place = [(one, "positional") for one in given.posonlyargs] + [(one, "either") for one in given.args]
    defaults = [None] * (len(by_place) - len(given.defaults)) + given.defaults
    found = [
        *((one, kind, default) for (one, kind), default in zip(by_place, defaults)),
        (given.vararg, "*", None),
        *((one, "keyword", default) for one, default in zip(given.kwonlyargs, given.kw_defaults)),
        (given.kwarg, "**", None),
    ]
    return [f"{one.arg} {kind}" + (f"={ast.unparse(value)}" if value else "") for one, kind, value in found if one]


def describe(name, node, definitions):
    """Yields what `name` is, and then each public member of it. A class has those of its bases too."""
    if isinstance(node, ast.FunctionDef):
        is_property = any(ast.unparse(mark).endswith("property") for mark in node.decorator_list)
        yield name, {"kind": "value"} if is_property else {"kind": "function", "arguments": arguments_of(node)}
    elif isinstance(node, ast.ClassDef):
        lineage, bases = [node], []
        for one in lineage:
            bases += map(ast.unparse, one.bases)
            lineage += [definitions[base] for base in map(ast.unparse, one.bases) if base in definitions]
        yield name, {"kind": "class", "bases": bases}
        for one in reversed(lineage):
            for member, value in defined_in(one).items():
                if not member.startswith("_") or member in ("__str__", "_repr_html_"):
                    yield from describe(f"{name}.{member}", value, definitions)
    else:
        yield name, {"kind": "value"}


def defined_in(scope):
    """Of a function with overloads, the last is the real one."""
    found = {}
    for node in scope.body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            found[node.name] = node
        elif isinstance(node, (ast.Assign, ast.AnnAssign)):
            found[ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)] = node
    return found


def python_interface(package):
    """It is read from the sources, so the package need not be built."""
    modules = {path.stem: ast.parse(path.read_text()) for path in sorted(package.glob("*.py"))}
    definitions = {name: node for module in modules.values() for name, node in defined_in(module).items()}
    public = defined_in(modules["__init__"])
    for node in modules["__init__"].body:
        if isinstance(node, ast.ImportFrom) and (module := modules.get(node.module.split(".")[-1])):
            public |= {alias.asname or alias.name: defined_in(module)[alias.name] for alias in node.names}
    names = ["__version__", *ast.literal_eval(public["__all__"].value)]
    return dict(entry for name in names for entry in describe(name, public[name], definitions))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["file", file]:
            sys.stdout.writelines(f"{name}\n" for name in sorted(names_in(Path(file))))
        case ["python", folder]:
            print(json.dumps(python_interface(Path(folder)), indent=1))
        case ["choices"]:
            print(*sorted(choices_in(sys.stdin.read())), sep="\n")
        case _:
            sys.exit(__doc__)
