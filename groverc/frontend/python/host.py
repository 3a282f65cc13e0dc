"""Running a Python function's source as a program, with the constants and functions that it can see."""

from __future__ import annotations

import builtins
import importlib
import inspect
import typing
from collections import ChainMap
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from types import BuiltinMethodType, FunctionType, MethodDescriptorType, ModuleType
from typing import Any

from groverc.errors import GrovercError, Place
from groverc.frontend import helpers
from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.builtins.methods import attribute
from groverc.frontend.builtins.modules import MODULES
from groverc.frontend.interpreter import calls, declarations, domains, imports, toplevel
from groverc.frontend.limits import Limits
from groverc.frontend.operations.comparisons import truth
from groverc.frontend.operations.sequences import fixed
from groverc.frontend.python.sources import source_of
from groverc.frontend.source import Source
from groverc.frontend.syntax.parser import checked_tree
from groverc.frontend.values import NOTHING, Function, Scope, Value
from groverc.layout import Unknown
from groverc.logic.problem import Problem

# Each function of the language, by the `id` of the Python function that does the same.
_TWINS = {
    id(getattr(host, name)): function
    for host, names in [
        *((importlib.import_module(name), x.names) for name, x in MODULES.items() if name != "groverc"),
        (builtins, BUILTINS),
        (helpers, BUILTINS),
    ]
    for name, function in names.items()
    if callable(getattr(host, name, None))
}
_ANNOTATE = "annotate it with bool, uint[4], range(10), a list of values, or array(bool, 8)"
_REWRITE = (
    "write what you need of it with 'def'; "
    "only a value that depends on no unknown can be worked out before the function"
)


def _visible(function: FunctionType) -> Mapping[str, Any]:
    closure = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            closure[name] = cell.cell_contents
    return ChainMap(closure, function.__globals__)


class Host:
    """A function and its surroundings. Where it calls an instance of `wrapper`, the wrapped function runs."""

    def __init__(self, function: FunctionType, wrapper: type[Any], limits: Limits) -> None:
        if (code := function.__code__).co_name == "<lambda>":
            place = Place(code.co_filename, code.co_firstlineno)
            raise GrovercError("a lambda cannot declare unknowns", place, "name the function with 'def'")
        self._m = toplevel.start(source_of(function), limits)
        self._m.condition_keyword, self._m.has_python_twin = "return", True
        self._m.import_callable = self._import
        self._function, self._wrapper = function, wrapper
        self._imported: dict[int, tuple[Any, Value]] = {}
        """By `id`, with the object that keeps it taken: a list that two functions share stays one list."""

    def solve_for(self, neighbours: Mapping[str, Any]) -> Problem:
        """The problem whose unknowns are the function's parameters."""
        m = self._m
        definition = m.tree.children[0]
        names = {**self._function.__globals__, **neighbours}
        with m.bounded():
            m.locate(definition)
            function = self._import(self._function, self._function.__name__)
            m.scope = Scope({}, outside=partial(self._look_up, names))
            if function.rest is not None:
                raise m.error(
                    f"'*{function.rest}' cannot be an unknown", "annotate a list, as in array(bool, 8)"
                )
            arguments = {}
            for name in function.parameters:
                if name not in function.defaults:
                    annotation = self._function.__annotations__.get(name, NOTHING)
                    arguments[name] = domains.declare(
                        m, name, *self._annotated_domain(name, annotation, names)
                    )
            result = m.call(function, [], arguments)
            if result is None:
                raise m.error(f"{function.name}() returns nothing", "return whether the input is a solution")
            literal = truth(m, result)
            m.lint.saw_condition(definition, literal)
            m.require(literal)
            mentioned = {node.memo for node in m.tree.walk() if node.kind == "name"}
            if unused := [f"'{name}'" for name in arguments if name not in mentioned]:
                m.warn(f"nothing mentions {' or '.join(unused)}, so it can have any value", m.place)
            m.scope = Scope({function.name: function})
            return toplevel.finish(m, function.name)

    def _look_up(self, names: Mapping[str, Any], name: str) -> Value:
        return self._import(names[name], name) if name in names else NOTHING

    def _import(self, thing: Any, name: str) -> Value:
        if id(thing) in _TWINS:
            return _TWINS[id(thing)]
        if isinstance(thing, self._wrapper) or hasattr(thing, "cache_info"):
            return self._import(thing.__wrapped__, name)
        if isinstance(thing, ModuleType):
            return imports.module(self._m, thing.__name__)
        if callable(thing) and not isinstance(thing, FunctionType):
            return self._native(thing, name)
        if id(thing) not in self._imported:
            is_function = isinstance(thing, FunctionType)
            value = self._function_of(thing) if is_function else domains.from_python(self._m, thing, name)
            self._imported[id(thing)] = thing, value
        return self._imported[id(thing)][1]

    def _native(self, thing: Any, name: str) -> Value:
        """A method such as `str.upper` or `PRICES.get`, or a `partial`."""
        m = self._m
        owner = getattr(thing, "__objclass__", getattr(thing, "__self__", None))
        if (
            isinstance(thing, MethodDescriptorType | BuiltinMethodType)
            and owner is not None
            and owner is not builtins
        ):
            return attribute(m, self._import(owner, name), thing.__name__)
        if type(thing) is partial:
            arguments = [self._import(part, name) for part in (thing.func, *thing.args)]
            keywords = {key: self._import(part, name) for key, part in thing.keywords.items()}
            return m.call(attribute(m, imports.module(m, "functools"), "partial"), arguments, keywords)
        raise m.error(f"'{name}' is not a function made by 'def', and cannot be compiled", _REWRITE)

    def _function_of(self, original: FunctionType) -> Function:
        m = self._m
        source = m.main if original is self._function else source_of(original)
        tree = m.tree if source is m.main else checked_tree(source, m.limits)
        definition = next(node for node in tree.walk() if node.kind in ("def", "lambda"))
        function = calls.define(
            m, definition, Scope({}, outside=partial(self._look_up, _visible(original))), source
        )
        for name, parameter in inspect.signature(original).parameters.items():
            definition.memo.add(name)
            if parameter.kind is parameter.VAR_KEYWORD:
                raise source.error("the language has no '**' parameters", definition, "pass a dictionary")
            if parameter.kind is parameter.VAR_POSITIONAL:
                function.positional, function.rest = len(function.parameters), name
                continue
            function.parameters.append(name)
            if parameter.default is not parameter.empty:
                function.defaults[name] = self._import(parameter.default, name)
        return function

    def _annotated_domain(
        self, name: str, annotation: Any, names: dict[str, Any]
    ) -> tuple[list[int], Unknown, list[Value]]:
        """The shape, the domain and its listed values."""
        m = self._m
        if isinstance(annotation, str):
            # As `typing` does; what is not Python, such as 0..7 or int[4], is the language's own.
            with suppress(Exception):
                annotation = eval(annotation, names)
        if isinstance(annotation, str):
            return [], *self._written_domain(name, annotation)
        if typing.get_origin(annotation) is typing.Annotated:
            return self._annotated_domain(name, annotation.__metadata__[-1], names)
        if isinstance(annotation, helpers.array):
            inner, domain, options = self._annotated_domain(name, annotation.domain, names)
            return [*(self._count(length, name) for length in annotation.shape), *inner], domain, options
        if annotation is bool:
            return [], domains.BOOL, []
        if isinstance(annotation, helpers.uint):
            return [], domains.sized(m, False, self._count(annotation.width, name)), []
        if typing.get_origin(annotation) is typing.Literal:
            annotation = typing.get_args(annotation)
        if isinstance(annotation, Mapping):
            annotation = list(annotation)
        if annotation is NOTHING or isinstance(annotation, type) or typing.get_origin(annotation):
            raise m.error(f"the parameter '{name}' needs a domain", _ANNOTATE)
        return [], *domains.listed(m, domains.from_python(m, annotation, name))

    def _count(self, number: Any, name: str) -> int:
        return fixed(self._m, domains.from_python(self._m, number, name), f"a size of '{name}'")

    def _written_domain(self, name: str, text: str) -> tuple[Unknown, list[Value]]:
        m = self._m
        outer = m.source, m.node
        m.source = Source(f"<annotation of {self._function.__name__}>", f"var {name}: {text}")
        domain = declarations.read_domain(m, checked_tree(m.source, m.limits).children[0].children[-1])
        m.source, m.node = outer
        return domain
