import base64
import json
import random
import zlib
from collections import Counter

import pytest

from groverc.errors import GrovercError
from groverc.plugin import find_backend, read_counts
from groverc.plugin.counts import read_with_notes
from groverc.plugin.counts.objects import counts_as_json
from support.gate_programs import search

EXPECTED = {0b0001: 7, 0b1011: 3}
ROWS = [[1, 0, 0, 0]] * 7 + [[1, 1, 0, 1]] * 3
SAMPLES = ["0x1"] * 7 + ["0xb"] * 3
AZURE = [{"Outcome": ROWS[0], "Count": 7}, {"Outcome": ROWS[-1], "Count": 3}]


def qiskit_result(counts, **sizes):
    return {"results": [{"data": {"counts": counts}, "header": {"creg_sizes": list(sizes.items())}}]}


def bit_array(blob):
    return {"array": {"__value__": base64.b64encode(zlib.compress(blob)).decode()}, "num_bits": 4}


@pytest.mark.parametrize(
    ("data", "order"),
    [
        ({"0001": 7, "1011": 3}, "qiskit"),
        ({"0001": 7.0, "1011": 3.0, "1111": 0}, "little"),
        ({"1": 7, "11": 3}, "ionq"),
        ({"10 0001": 4, "01 0001": 3, "00 1011": 3}, None),
        ({"0x1": 7, "0xB": 3}, None),
        ({"results": [{"shots": 10, "data": {"counts": {"0x1": 7, "0xb": 3}}}]}, None),
        ({"results": [{"data": {"result": {"samples": SAMPLES, "num_bits": 4}}}]}, None),
        (["0001"] * 7 + ["1011"] * 3, "qiskit"),
        ({"8": 7, "13": 3}, "cirq"),
        ({8: 7, 13: 3}, "cirq"),
        ({"1000": 7, "1101": 3}, "cirq"),
        ({"measurements": {"result": ROWS, "erased0": [[0]] * 10}}, None),
        ({"1000": 7, "1101": 3}, "pennylane"),
        (ROWS, None),
        ([row[::-1] for row in ROWS], "little"),
        ({"(1, 0, 0, 0)": 7, "(1, 1, 0, 1)": 3}, None),
        ({"measurementCounts": {"1000": 7, "1101": 3}}, None),
        ({"measurements": ROWS, "measuredQubits": [0, 1, 2, 3]}, "braket"),
        ({"measurementProbabilities": {"1000": 0.7, "1101": 0.3}, "taskMetadata": {"shots": 10}}, None),
        ({"shots": 10, "data": {"histogram": {"1": 0.7, "11": 0.3}}}, "ionq"),
        ({"shots": 10, "probabilities": {"1": 0.7, "11": 0.3}}, "ionq"),
        ({"0b1": 7, "0b1011": 3}, "qiskit"),
        ([["0001", 7], ["1011", 3]], "qiskit"),
        ({"[1 0 0 0]": 7, "[1 1 0 1]": 3}, None),
        ({"00 01": 7, "10 11": 3}, "qiskit"),
        ({"records": {"result": [[row] for row in ROWS], "0:erased0": [[[1]]] * 10}}, None),
        ({"measurements": ROWS}, None),
        ({"quasi_dists": [{"1": 0.7, "11": 0.3, "2": 0}], "metadata": [{"shots": 10.0}]}, None),
        ({"DataFormat": "microsoft.quantum-results.v2", "Results": [{"Histogram": AZURE}]}, None),
        ({"Histogram": ["[1, 0, 0, 0]", 0.7, "[1, 1, 0, 1]", 0.3], "shots": 10}, None),
        (qiskit_result({"0x11": 7, "0x1b": 3}, result=4, flag=1), None),
        (qiskit_result({"0x1": 7, "0xb": 3}, low=2, high=2), None),
    ],
)
def test_formats(data, order):
    assert read_counts(data, 4, order) == EXPECTED


@pytest.mark.parametrize(
    ("data", "order", "note"),
    [
        ({"000001": 7, "001011": 3}, "qiskit", "first 4 were read"),
        ({"1000000": 6, "1000010": 1, "1101000": 3}, "pennylane", "first 4 were read"),
        ([[*row, 0] for row in ROWS], None, "first 4 were read"),
        ({"0x21": 4, "0x1": 3, "0x3b": 3}, None, "first 4 were read"),
        ({"1": 6, "33": 1, "11": 3}, "ionq", "first 4 were read"),
        ({"measurementCounts": {"10000": 7, "11010": 3}, "measuredQubits": [0, 1, 2, 3, 4]}, None, "first 4"),
        ({"000001 000000": 7, "001011 000000": 3}, None, "read number 2 from the right"),
        ({"0001 00": 7, "1011 01": 3}, None, "read number 2 from the right"),
        ({"0110 0001": 7, "0000 1011": 3}, None, "read number 1 from the right"),
        (qiskit_result({"0x10": 7, "0xb0": 3}, c=4, meas=4), None, "read meas, of these registers: c of 4"),
        ({"1": 7, "11": 3}, "ionq", "may be binary or decimal"),
        ({"shots": 10, "counts": {"0001": 0.77, "1011": 0.33, "0000": -0.1}}, "qiskit", "negative"),
    ],
)
def test_what_is_assumed_or_left_out_is_said(data, order, note):
    counts, notes = read_with_notes(data, 4, order)
    assert counts == EXPECTED
    assert note in " ".join(notes)


def test_the_answer_zero_is_no_empty_register():
    assert read_with_notes({"01 0000": 4, "10 0000": 6}, 4) == ({0: 10}, ())
    assert read_with_notes(qiskit_result({"0xf0": 4, "0x50": 6}, result=4, erased=4), 4) == ({0: 10}, ())


@pytest.mark.parametrize("order", ["qiskit", "ionq", "little", "cirq", "pennylane", "big"])
def test_keys_that_may_be_binary_or_decimal(order):
    data = {"0": 1, "1": 2, "10": 3, "11": 4}
    with pytest.raises(GrovercError, match=r"(?s)may be binary or decimal.*--keys"):
        read_counts(data, 4, order)
    little = order in ("qiskit", "ionq", "little")
    for keys, codes in (
        ("binary", [0, 1, 2, 3] if little else [0, 8, 4, 12]),
        ("decimal", [0, 1, 10, 11] if little else [0, 8, 5, 13]),
    ):
        assert read_with_notes(data, 4, order, keys) == (dict(zip(codes, [1, 2, 3, 4], strict=True)), ())


def test_probabilities_without_shots_and_single_bits():
    assert read_counts({"1": 0.75, "2": 0.25}, 2, "ionq") == {1: 750_000, 2: 250_000}
    assert read_counts({"10": 1}, 2, "qiskit") == {2: 1}
    assert read_counts({"1": 2, "0": 3}, 1) == {0: 3, 1: 2}


@pytest.mark.parametrize(
    ("data", "order", "message"),
    [
        ({"0001": 7}, None, "does not follow from their format"),
        ({"8": 7}, None, "does not follow from their format"),
        ({"0x1": 7}, "cirq", "whose bit order is not cirq"),
        ({"0001": 7}, "sideways", "not a bit order"),
        ({"001": 7}, "qiskit", "not a string of 4 bits"),
        ({"101": 7, "110": 3}, "qiskit", "not a string of 4 bits"),
        ({"10": 7, "11": 3}, "little", "binary or decimal"),
        ({"0001": 7}, "ionq", "for decimal keys"),
        ({"1 0 0 0": 7}, None, "does not follow"),
        ({"16": 7}, "cirq", "does not fit"),
        ({"0001": -1}, "qiskit", "not a number from 0 up"),
        ({"0001": "7"}, "qiskit", "not a number from 0 up"),
        ({"0001": 0.5}, "qiskit", "add up to 1"),
        ({"x=1": 7}, "qiskit", "not an outcome"),
        ({}, "qiskit", "no shots"),
        (7, "qiskit", "no counts"),
        ([{"0001": 7}, {"0001": 7}], "qiskit", "2 circuits"),
        ({"measurements": ROWS, "measuredQubits": [3, 2, 1, 0]}, None, "not 0 to 3 in order"),
        ({"result": {"samples": SAMPLES, "num_bits": 5}}, None, "have 5 bits"),
        ({"c": {"samples": ["0x1"], "num_bits": 3}}, None, "have 3 bits"),
        ({"measurements": ROWS, "measuredQubits": [0, 1, 2, 3]}, "qiskit", "in braket's format"),
        ({"measurements": ROWS, "measured_qubits": [1, 0, 2, 3]}, None, "not 0 to 3 in order"),
        ({"measurements": ROWS}, "little", "in braket's format"),
        ({"measurements": {"result": ROWS}}, "little", "in cirq's format"),
        ({"0101 0000": 9, "0100 0000": 1}, None, r"registers.*1 from the right of 4 bits \(always 0\)"),
        ({"000101 0000": 9}, "qiskit", "which of the registers"),
        (qiskit_result({"0x50": 9}, result=4, meas=4), None, "result of 4 bits .*, meas of 4 bits"),
        (qiskit_result({"0x51": 9}, a=4, b=4), None, "a of 4 bits, b of 4 bits"),
        (qiskit_result({"0x51": 9}, result=4), None, "not one of this result's 4 bits"),
        ({"1 0001": 9, "01 0001": 1}, None, "differ in the number or the widths"),
        ({"0x50": 9, "0x40": 1}, None, "do not look like ancillas"),
        ({"000101": 90, "100000": 10}, "cirq", "do not look like ancillas"),
        ({"000101": 9, "0101": 1}, "qiskit", "not a string of 6 bits"),
        ({"0": 1, "101": 9}, "ionq", "binary or decimal"),
        ([1, 0, 1, 1], "cirq", "the bits of one shot"),
        ({"success": False, "status": "lost", "results": [{"data": {"counts": {"0x0": 9}}}]}, None, "lost"),
        ({"quasi_dists": [{"0001": 1.0}] * 2}, None, "2 circuits"),
        ({"Histogram": [{"Outcome": ROWS[0]}]}, None, "Azure Quantum result is damaged"),
        ({"qubits": [], "bits": [["c", [0]]]}, None, "neither shots nor counts"),
        (bit_array(b"\x93NUMPY\1\0  {'descr': '|u1', 'shape': (3, 1)}\n\1\1"), None, "damaged"),
    ],
)
def test_what_is_unclear_is_refused(data, order, message):
    with pytest.raises(GrovercError, match=message):
        read_counts(data, 4, order)


def test_what_the_sdks_themselves_save():
    import cirq
    import pennylane as qml
    from qiskit import transpile
    from qiskit_aer import AerSimulator

    program = search(0b01, 2, 1)
    circuits = {sdk: find_backend(sdk).build(program) for sdk in ("cirq", "qiskit", "pennylane")}
    aer = AerSimulator().run(transpile(circuits["qiskit"], basis_gates=["u", "cx"]), shots=9).result()
    sampled = cirq.Simulator().run(circuits["cirq"], repetitions=9)

    @qml.set_shots(9)
    @qml.qnode(qml.device("default.qubit", wires=2))
    def node():
        circuits["pennylane"]()
        return qml.counts()

    for text, order in [
        (json.dumps(aer.get_counts()), "qiskit"),
        (json.dumps(aer.to_dict(), default=str), None),
        (json.dumps(sampled.histogram(key="result")), "cirq"),
        (cirq.to_json(sampled), None),
        (json.dumps(node(), default=int), "pennylane"),
    ]:
        assert read_counts(json.loads(text), 2, order) == {0b01: 9}


@pytest.mark.parametrize("bits", [3, 8, 11])
def test_samples_that_ibm_and_pytket_pack_into_bytes(bits):
    import numpy as np
    from pytket import Bit
    from pytket.backends.backendresult import BackendResult
    from pytket.utils.outcomearray import OutcomeArray
    from qiskit.primitives import BitArray, DataBin, PrimitiveResult, SamplerPubResult
    from qiskit_ibm_runtime import RuntimeEncoder

    rng = random.Random(bits)
    codes = [rng.getrandbits(bits) for _ in range(40)]
    array, unused = BitArray.from_samples(codes, bits), BitArray.from_samples([0] * 40, bits)
    by_column = BitArray(np.asfortranarray(array.array), bits)
    saved = [
        PrimitiveResult([SamplerPubResult(DataBin(**registers))])
        for registers in ({"erased": unused, "result": array}, {"c": unused, "meas": by_column})
    ]
    places = rng.sample(range(bits), bits)
    names = [Bit("erased7", 0), *(Bit("result", i) for i in places)]
    shots = OutcomeArray.from_readouts([[1, *(code >> i & 1 for i in places)] for code in codes])
    saved += [BackendResult(c_bits=names, shots=shots), BackendResult(c_bits=names, counts=shots.counts())]
    for result in saved:
        plain = result.to_dict() if isinstance(result, BackendResult) else result
        for data in (
            json.loads(json.dumps(plain, cls=RuntimeEncoder, sort_keys=True)),
            counts_as_json(result),
        ):
            assert read_counts(data, bits) == Counter(codes)


def test_any_json_gives_counts_or_a_clear_error():
    rng = random.Random(1)
    words = [
        "results",
        "data",
        "counts",
        "samples",
        "histogram",
        "measurements",
        "records",
        "shots",
        "num_bits",
    ]
    words += ["result", "packed_digits", "shape", "binary", "0x3", "01", "10", "1 01", "3", "(0, 1)", ""]
    words += ["__type__", "__value__", "quasi_dists", "metadata", "array", "header", "creg_sizes", "fields"]
    words += ["bits", "qubits", "Histogram", "Outcome", "Count", "measuredQubits", "taskMetadata", "0b1"]

    def value(depth):
        kind = rng.randrange(4 if depth else 2)
        if kind < 2:
            return rng.choice([words, [0, 1, 2, -1, 0.5, 10**400, float("nan"), None, True]][kind])
        items = [value(depth - 1) for _ in range(rng.randrange(3))]
        return items if kind == 2 else {rng.choice(words): item for item in items}

    read = 0
    for _ in range(8000):
        try:
            counts = read_counts(value(3), 2, rng.choice([None, "qiskit", "cirq", "big"]))
        except GrovercError:
            continue
        read += 1
        assert counts and set(counts) <= {0, 1, 2, 3}
    assert read > 20
