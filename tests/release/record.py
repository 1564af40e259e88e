"""Builds the release from its commit, and stores in recorded.json.xz what it gives for the cases and the programs.

Run it with /usr/bin/python3, once .ci/checks/release has installed what the programs need.
"""

import json
import lzma
import re
import tempfile
from pathlib import Path

import cases
from running import HERE, LANGUAGES, RECORD, command, lay_out, output_of, start, write

KEPT_DRAWS = 40


def thinned(result: str) -> str:
    """Leaves out most of a sampler's draws, which would be nine tenths of the record."""
    parsed = json.loads(result)
    if "draws" not in parsed:
        return result
    return json.dumps({**parsed, "draws": parsed["draws"][::len(parsed["draws"]) // KEPT_DRAWS]})


def plots_of(release: Path, folder: Path, result: str) -> list[str]:
    (folder / "result.json").write_text(result, encoding="utf-8")
    text = output_of(command(release, "show result.json"), folder)
    listed = re.search(r"--plot NAME=FILE.svg:(.*)", text, re.DOTALL)
    return re.findall(r"[\w-]+", listed[1]) if listed else []


def record(release: Path, folder: Path) -> dict[str, object]:
    files = {path.name: path.read_text(encoding="utf-8") for path in sorted(release.glob("examples/data/*"))}
    lay_out(folder, files)
    for name, line in cases.WRITTEN.items():
        files[name] = write(release, folder, name, line)
        lay_out(folder, files)
    results = {line: thinned(output_of(command(release, line), folder)) for line in cases.RESULTS}
    files["stored-fit.json"] = results[f"fit cjs {cases.OPEN} --phi ~time --p ~time --json"]
    lay_out(folder, files)
    symbols = output_of(["nm", "-D", "--defined-only", release / "build" / "src" / "libcaprecap.so"], folder)
    return {
        "header": (release / "include" / "caprecap" / "caprecap.h").read_text(encoding="utf-8"),
        "symbols": dict(re.findall(r"(\w+)@@(\S+)", symbols)),
        "files": files,
        "results": results,
        "plots": {line: plots_of(release, folder, result) for line, result in results.items()},
        "statuses": {line: start(command(release, line), folder).returncode for line in cases.REFUSED},
        "programs": {language: run(release, folder) for language, run in LANGUAGES.items()},
    }


def main() -> None:
    release = Path(output_of([HERE.parents[1] / "scripts" / "build-release"], HERE).strip())
    with tempfile.TemporaryDirectory() as folder:
        recorded = json.dumps(record(release, Path(folder)), indent=1)
    RECORD.write_bytes(lzma.compress(recorded.encode(), preset=9 | lzma.PRESET_EXTREME))


if __name__ == "__main__":
    main()
