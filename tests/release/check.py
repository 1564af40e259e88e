"""Holds the build to what the release gave, as record.py stored it."""

import argparse
import json
import lzma
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import cases
import differences
from running import HERE, LANGUAGES, RECORD, Failure, command, lay_out, output_of, run_c, start, write

CHECKOUT = HERE.parents[1]
RECORDED = json.loads(lzma.decompress(RECORD.read_bytes()))
MOST_SHOWN = 4  # Differences of one case.

Case = Callable[[Path], Iterable[str]]


def same_result(line: str, folder: Path) -> Iterable[str]:
    found = output_of(command(CHECKOUT, line), folder)
    return differences.of_result(line, json.loads(RECORDED["results"][line]), json.loads(found))


def same_file(name: str, line: str, folder: Path) -> Iterable[str]:
    old, new = RECORDED["files"][name], write(CHECKOUT, folder, name, line)
    if name.endswith(".json"):
        return differences.of_result(line, json.loads(old), json.loads(new))
    return (differences.of_csv if "--csv" in line or "--truth" in line else differences.of_text)(old, new)


def continues_study(folder: Path) -> Iterable[str]:
    """A study that the release began merges with the rest of its replicates, run now."""
    rest = output_of(command(CHECKOUT, cases.WRITTEN["second.json"]), folder)
    (folder / "rest.json").write_text(rest, encoding="utf-8")
    line = "merge second.json first.json --json"
    found = output_of(command(CHECKOUT, line.replace("second", "rest")), folder)
    return differences.of_result(line, json.loads(RECORDED["results"][line]), json.loads(found))


def same_status(line: str, folder: Path) -> Iterator[str]:
    old, new = RECORDED["statuses"][line], start(command(CHECKOUT, line), folder).returncode
    if old != new:
        yield f"the exit status was {old}, and is {new}"


def opens_whole(stored: str, plots: list[str], folder: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory(dir=folder) as name:
        own = Path(name)
        (own / "stored.json").write_text(stored, encoding="utf-8")
        drawn = "".join(f" --plot {plot}={plot}.svg" for plot in plots)
        found = output_of(command(CHECKOUT, f"show stored.json --json --report report.html{drawn}"), own)
        yield from differences.of_reopened(json.loads(stored), json.loads(found))
        if not output_of(command(CHECKOUT, "show stored.json"), own).strip():
            yield "its text is empty"


def same_program(language: str, folder: Path) -> Iterable[str]:
    return differences.of_text(RECORDED["programs"][language], LANGUAGES[language](CHECKOUT, folder))


def same_binary(folder: Path) -> Iterator[str]:
    """Builds the C program as with the release installed: its header, and a stand-in with its symbols and versions."""
    release = folder / "release"
    (release / "caprecap").mkdir(parents=True)
    (release / "caprecap" / "caprecap.h").write_text(RECORDED["header"], encoding="utf-8")
    symbols = RECORDED["symbols"]
    (release / "stub.c").write_text("".join(f"void {name}(void) {{}}\n" for name in symbols), encoding="utf-8")
    (release / "stub.map").write_text("CAPRECAP_1.0 { caprecap_*; };\n", encoding="utf-8")
    output_of(["cc", "-shared", "-fPIC", "stub.c", "-o", "libcaprecap.so", "-Wl,-soname,libcaprecap.so.1",
               "-Wl,--version-script=stub.map"], release)
    lay_out(release, RECORDED["files"])
    yield from differences.of_text(RECORDED["programs"]["c"], run_c(CHECKOUT, release, release, release))
    needed = output_of(["nm", "-D", "--undefined-only", "program"], release).split()
    for name, version in symbols.items():
        if f"{name}@{version}" not in needed:
            yield f"the program does not call {name}@{version}"


def cases_of(part: str) -> Iterator[tuple[str, Case]]:
    if part != "command":
        yield f"the program in {part}", partial(same_program, part)
        if part == "c":
            yield "the program in c, built with the release", same_binary
        return
    for line in cases.RESULTS:
        yield line, partial(same_result, line)
    yield "a study that the release began", continues_study
    for line in cases.REFUSED:
        yield line, partial(same_status, line)
    for name, line in cases.WRITTEN.items():
        yield line, partial(same_file, name, line)
        if name.endswith(".json"):
            yield f"the stored {name}", partial(opens_whole, RECORDED["files"][name], [])
    for line, stored in RECORDED["results"].items():
        yield f"the stored result of {line}", partial(opens_whole, stored, RECORDED["plots"][line])


def faults_of(folder: Path, case: Case) -> list[str]:
    try:
        return list(case(folder))
    except Failure as failure:
        return [str(failure)]


def main() -> None:
    parts = ["command", *LANGUAGES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the cases whose names hold this text")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part '{unknown.pop()}'")
    if unrecorded := set(cases.RESULTS) - set(RECORDED["results"]):
        sys.exit(f"'{unrecorded.pop()}' is not recorded; run tests/release/record.py")
    chosen = {name: case for part in arguments.parts or parts for name, case in cases_of(part)
              if arguments.only in name}

    failed = 0
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        lay_out(Path(folder), RECORDED["files"])
        for name, faults in zip(chosen, pool.map(partial(faults_of, Path(folder)), chosen.values())):
            if faults:
                failed += 1
                more = [f"and {len(faults) - MOST_SHOWN} more"] if len(faults) > MOST_SHOWN else []
                print(name, *faults[:MOST_SHOWN], *more, sep="\n    ")
    print(f"release: {len(chosen) - failed} of {len(chosen)} cases are as in 1.0")
    sys.exit(1 if failed or not chosen else 0)


if __name__ == "__main__":
    main()
