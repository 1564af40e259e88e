"""The checkout, its command and its header, against which the bindings are tested."""

import json
import re
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "examples" / "data"

# One study for every language. The builds differ in optimisation and in their BLAS, hence a tolerance.
STUDY = DATA / "field-log.csv"
STUDY_OPTIONS = "--by month --group-by sex --phi ~group+mass --p ~time"
TOLERANCE = 1e-9


def command_json(*arguments: object) -> dict[str, Any]:
    """What the C library gives through the command."""
    words = [str(word) for word in (ROOT / "build" / "caprecap", *arguments, "--json")]
    result: dict[str, Any] = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    return result


def _shape(declaration: str) -> str:
    """A C type as a foreign caller sees it: "char**", "size_t", or "handle*" for any opaque struct."""
    base = re.sub(r"\bconst\b|\*", " ", declaration).split()[0]
    base = {"caprecap_status": "int", "caprecap_type": "int", "caprecap_progress": "callback"}.get(base, base)
    return ("handle" if base.startswith("caprecap_") else base) + "*" * declaration.count("*")


def prototypes() -> dict[str, list[str]]:
    """For each public function, the shapes of what it returns and of its arguments."""
    header = (ROOT / "include" / "caprecap" / "caprecap.h").read_text()
    found = re.findall(r"^CAPRECAP_API ([^(]+?)(caprecap_\w+)\(([^)]*)\);", header, re.MULTILINE)
    return {name: [_shape(returned), *(_shape(argument) for argument in arguments.split(",") if argument != "void")]
            for returned, name, arguments in found}
