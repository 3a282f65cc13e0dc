"""Reads a JSON list of logical counts, and writes the distance, qubits and seconds that qdk gives each."""

import json
import os
import sys


def main() -> None:
    os.environ["QDK_PYTHON_TELEMETRY"] = "none"  # read when qdk is imported
    from qdk.estimator import LogicalCounts

    rows = []
    for logical in json.load(sys.stdin):
        counts = {
            "numQubits": logical["qubits"],
            "cczCount": logical["toffoli"],
            "tCount": logical["t"],
            "rotationCount": logical["rotations"],
            "rotationDepth": logical["rotations"],
            "measurementCount": logical["measurements"],
        }
        found = LogicalCounts(counts).estimate()
        physical = found["physicalCounts"]
        rows.append(
            {
                "distance": found["logicalQubit"]["codeDistance"],
                "qubits": physical["physicalQubits"],
                "seconds": physical["runtime"] / 1e9,
            }
        )
    json.dump(rows, sys.stdout)


if __name__ == "__main__":
    main()
