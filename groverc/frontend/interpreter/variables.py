"""Giving a name a value, also on some inputs only, and in another function's scope."""

from __future__ import annotations

from groverc.frontend.interpreter.state import Interpreter, Partial
from groverc.frontend.values import NOTHING, Guard, Scope, Value
from groverc.logic.graph import FALSE, TRUE


def bind(m: Interpreter, name: str, value: Value) -> None:
    scope = m.scope
    if name in scope.shared:
        _write(m, scope.shared[name], name, value)
    else:
        scope.values[name] = value


def bind_in_expression(m: Interpreter, name: str, value: Value) -> None:
    """`name := value`, which in a comprehension assigns to the function around it."""
    scope = m.scope
    while scope.is_comprehension and scope.parent is not None:
        scope = scope.parent
    _write(m, scope.shared.get(name, scope), name, value)


def _write(m: Interpreter, scope: Scope, name: str, value: Value) -> None:
    """No branch of the scope's own will merge this write, so the other inputs keep their value here."""
    conditions = []
    guard: Guard | None = m.guard
    while guard is not None and guard is not scope.guard:
        conditions.append(guard.condition)
        guard = guard.parent
    m.spend(4 + len(conditions))
    where = m.graph.all_(conditions)
    scope.values[name] = value if where == TRUE else either(m, where, value, scope.values.get(name, NOTHING))


def either(m: Interpreter, condition: int, first: Value, second: Value) -> Value:
    """One variable from its states in two branches. It is NOTHING where it has no value."""
    (in_first, first), (in_second, second) = _assigned(first), _assigned(second)
    assigned, value = m.graph.mux(condition, in_first, in_second), m.select(condition, first, second)
    return value if assigned == TRUE else Partial(assigned, value)


def _assigned(variable: Value) -> tuple[int, Value]:
    if type(variable) is Partial:
        return variable.assigned, variable.value
    return FALSE if variable is NOTHING else TRUE, variable


def capture(scope: Scope | None) -> None:
    """A function or a generator that is made here may read the variables later."""
    while scope is not None and not scope.captured:
        scope.captured, scope = True, scope.parent


def share(m: Interpreter, name: str, is_global: bool) -> None:
    """`nonlocal name` or `global name`."""
    owner = m.scope.parent
    assert owner is not None
    while owner.parent is not None and name not in owner.local:
        owner = owner.parent
    if owner.outside is not None:
        hint = "make it a variable of the function, or return the new value"
        raise m.error(f"'{name}' belongs to the Python program, which compiled code cannot change", hint)
    if is_global and owner.parent is not None:
        raise m.error(f"'{name}' is also a variable of a function around this one", "rename one of them")
    if not is_global and owner.parent is None:
        raise m.error(f"no function around this one has a variable '{name}'", f"write 'global {name}'")
    m.scope.shared = {**m.scope.shared, name: owner}
