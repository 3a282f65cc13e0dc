"""The check that every compiled oracle passes before anyone sees it. It is a test, not a proof."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Sequence

from groverc.check.blocks.conditions import doubt_about
from groverc.check.claims.claim import Obligations, OracleKind, claim_about, obligations_of
from groverc.check.claims.explain import fault_in
from groverc.check.claims.sampling import Sampler
from groverc.check.simulation.operations import OutOfReachError
from groverc.circuit.gates import Gate
from groverc.circuit.program import Block
from groverc.collector import rare_collections
from groverc.errors import InternalError
from groverc.logic.problem import Problem

_ROUNDS = 10
_SIMULATED_GATES = 200_000


def _wrong_conditions(obligations: Obligations) -> str | None:
    """Evidence of a wrong step that no sample shows. A proof is tried first, lest the alarm be false."""
    doubt = doubt_about(obligations)
    if doubt is None or not doubt.is_serious:
        return None
    from groverc.check.blocks.matching import Matching
    from groverc.check.sat.solver import Deadline

    matching = Matching(obligations, Deadline(None))
    return None if matching.is_proved(doubt) else matching.finding(doubt)


@rare_collections()
def quick_check(
    problem: Problem,
    gates: Block | Iterable[Gate],
    width: int,
    *,
    results: Sequence[int] | None = None,
    kind: OracleKind = "phase",
    angle: float = math.pi,
    control: int | None = None,
    solutions: Iterable[int] = (),
    by_condition: bool = True,
) -> bool:
    """Raise InternalError if the gates fail on an input; return whether every input was covered.

    `solutions` are codes worth trying. `by_condition` is for a circuit that computes each condition as it is,
    with none simplified by another. The other arguments are those of `verify_gates`.
    """
    claim = claim_about(problem, gates, width, results, kind, angle, control)
    bits = len(claim.free)
    known = [int(code) | (0 if control is None else 1 << bits - 1) for code in solutions]
    try:
        obligations = obligations_of(claim)
    except OutOfReachError:
        generator = random.Random(0)
        affordable = 2 + _SIMULATED_GATES // len(claim.operations)
        covered = 1 << bits <= affordable
        drawn = (generator.getrandbits(bits) for _ in range(affordable))
        cases = range(1 << bits) if covered else [*known[:affordable], *drawn]
        try:
            reason = next(filter(None, (fault_in(claim, case) for case in cases)), None)
        except OutOfReachError as error:
            reason = f"by gate {error.position + 1}, a basis state has spread over too many others to check"
    else:
        sampler = Sampler(obligations)
        covered = sampler.is_exhaustive
        case = sampler.failing_case(known, _ROUNDS)
        reason = None if case is None else fault_in(claim, case) or f"the checks disagree on case {case}"
        if by_condition and not (covered or reason):
            reason = _wrong_conditions(obligations)
    if reason:
        raise InternalError(
            f"groverc built a wrong oracle for {problem.name}: {reason}",
            hint="this is a bug in groverc; please report it with the program and the options",
        )
    return covered
