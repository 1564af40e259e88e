"""Each ccall of the Julia module against the header. This needs no Julia."""

import re

import pytest
from common import ROOT, command_json, prototypes

SOURCE = "\n".join(path.read_text() for path in sorted((ROOT / "bindings" / "julia" / "src").glob("*.jl")))

# The C types that each Julia type may stand for. Text that the caller frees is held as a plain pointer.
MEANINGS = {
    "Cvoid": {"void"},
    "Cint": {"int"},
    "Csize_t": {"size_t"},
    "Cstring": {"char*"},
    "Ptr{Cstring}": {"char**"},
    "Ptr{Cdouble}": {"double*"},
    "Ptr{Cvoid}": {"handle*", "void*", "char*"},
    "Ref{Ptr{Cvoid}}": {"handle**", "char**"},
    "Ptr{Ptr{Cvoid}}": {"handle**"},
}


def arguments_at(text, start):
    """The items in the brackets that open at `start`."""
    items, depth = [""], 0
    for character in text[start + 1:]:
        depth += (character in "([{") - (character in ")]}")
        if depth < 0:
            return [item.strip() for item in items if item.strip()]
        if character == "," and depth == 0:
            items.append("")
        else:
            items[-1] += character
    raise ValueError("a bracket is never closed")


def ccalls(source):
    return [arguments_at(source, match.end() - 1) for match in re.finditer(r"\bccall\(", source)]


def fault_of(ccall):
    target, returned, types, *values = ccall
    expected = prototypes().get(re.fullmatch(r"\(:(\w+), library\)", target)[1])
    declared = [returned, *arguments_at(types, 0)]
    if expected is None:
        return "no such function"
    if len(declared) != len(expected) or len(values) != len(expected) - 1:
        return "wrong number of arguments"
    if len(expected) == 2 and not types.endswith(",)"):
        return "the types are no tuple"
    if any(c not in MEANINGS[julia] for julia, c in zip(declared, expected)):
        return "wrong type"
    return None


@pytest.mark.parametrize("ccall", ccalls(SOURCE), ids=lambda ccall: ccall[0])
def test_ccall_matches_the_header(ccall):
    assert fault_of(ccall) is None


def test_no_call_escapes_the_check():
    assert len(ccalls(SOURCE)) == len(re.findall(r":caprecap_\w+", SOURCE)) > 20


@pytest.mark.parametrize("source, fault", [
    ("ccall((:caprecap_fit_new, library), Cint, ())", "no such function"),
    ("ccall((:caprecap_result_free, library), Cvoid, (Ptr{Cvoid},))", "wrong number of arguments"),
    ("ccall((:caprecap_result_free, library), Cvoid, (Ptr{Cvoid}), x)", "the types are no tuple"),
    ("ccall((:caprecap_table_row_count, library), Cint, (Ptr{Cvoid},), x)", "wrong type"),
])
def test_a_wrong_ccall_is_caught(source, fault):
    assert fault_of(ccalls(source)[0]) == fault


def test_column_types_have_the_values_of_the_header():
    header = (ROOT / "include" / "caprecap" / "caprecap.h").read_text()
    constants = re.findall(r"const (TYPE_\w+ = \d)", SOURCE)
    assert constants and all(f"CAPRECAP_{constant}" in header for constant in constants)


@pytest.mark.parametrize("path", ["julia/Project.toml", "r/DESCRIPTION"])
def test_package_has_the_version_of_the_library(path):
    version = re.search(r'^version(?: = "|: )([\d.]+)', (ROOT / "bindings" / path).read_text(), re.I | re.M)[1]
    assert version == command_json("methods")["version"]
