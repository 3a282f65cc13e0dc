"""What an emitted Python module does when it is run as a script, besides simulating."""

from __future__ import annotations

from groverc.plugin.decoder import decoder
from groverc.plugin.device import Device, Routed
from groverc.plugin.routing import routed_header
from groverc.plugin.text import literal

COMFORTABLE_WIDTH = 26
"""A state vector of more qubits takes gigabytes, and about a second for each gate."""
ALWAYS_FITS = 20
"""Up to this width a script needs no check."""

WIDTH_CHECK = f'''\
def check_width(qubits, bytes_per_amplitude):
    """Stop if the state vector cannot fit in memory, and warn if it will be slow."""
    import os
    import sys
    from contextlib import suppress

    memory = 8 << 30
    with suppress(AttributeError, OSError, ValueError):
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    for path in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError), open(path) as limit:  # a container's share
            memory = min(memory, int(limit.read()))
    most = (memory * 3 // 4 // bytes_per_amplitude).bit_length() - 1
    remedy = "use `groverc run`, or compile with --max-qubits N or --optimize qubits"
    if qubits > most:
        sys.exit(f"Cannot simulate {{qubits}} qubits, as this machine's memory holds {{most}}: {{remedy}}.")
    if qubits > {COMFORTABLE_WIDTH}:
        print(f"Simulating {{qubits}} qubits may take hours. To be quicker, {{remedy}}.", file=sys.stderr)'''


def routed_module(sdk: str, device: Device, routed: Routed, statements: list[str]) -> str:
    """`statements` define `circuit`. A job may cost money, so run as a script it only says what it is for."""
    title = f'"""A routed circuit for {sdk}, written by groverc."""'
    parts = ["\n".join([title, "", routed_header(device, routed, "#"), "", *statements])]
    lines = [f"This module defines `circuit`, routed for {device.name}, and submits nothing."]
    if routed.program.measured:
        parts += decoder(routed.program.unknowns)
        lines += [
            "Import it and give `circuit` to that device; `groverc decode` reads the counts.",
            f"Or let groverc do all that: groverc run FILE --device {device.name}",
        ]
    else:
        lines.append("Import it, and make `circuit` a part of a circuit of your own.")
    script = "\n    ".join(['if __name__ == "__main__":', *(f"print({literal(line)})" for line in lines)])
    return "\n\n\n".join([*parts, script]) + "\n"
