"""The fenced blocks of a Markdown page, and the commands and output that a console block shows."""

import difflib
import re
from dataclasses import dataclass, field

SKIP = "..."


@dataclass
class Block:
    language: str
    first: int  # The index in the page of the first line inside the fence.
    indent: str
    lines: list[str]


@dataclass
class Command:
    offset: int  # In its block.
    typed: list[str]
    shown: list[str] = field(default_factory=list)

    @property
    def script(self) -> str:
        return "\n".join(self.typed).removeprefix("$ ")

    @property
    def is_unfinished(self) -> bool:
        """Whether the next line still belongs to it, after a backslash or in a here-document."""
        here = re.search(r"(?<!<)<<\s*['\"]?(\w+)", self.script)
        return self.typed[-1].endswith("\\") or (here is not None and here[1] not in self.typed)


def blocks_of(page: list[str]) -> list[Block]:
    blocks: list[Block] = []
    fence = ""
    for index, line in enumerate(page):
        if not fence and (opening := re.fullmatch(r"( *)(```+)\s*(\w*)[^`]*", line)):
            fence = opening[2]
            blocks.append(Block(opening[3].lower(), index + 1, opening[1], []))
        elif fence and line.strip() == fence:
            fence = ""
        elif fence:
            blocks[-1].lines.append(line.removeprefix(blocks[-1].indent))
    if fence:
        raise ValueError(f"the block that starts on line {blocks[-1].first} is never closed")
    return blocks


def commands_of(block: Block) -> list[Command]:
    commands: list[Command] = []
    for offset, line in enumerate(block.lines):
        if commands and commands[-1].is_unfinished:
            commands[-1].typed.append(line)
        elif line.startswith("$ "):
            commands.append(Command(offset, [line]))
        elif commands:
            commands[-1].shown.append(line.rstrip())
        else:
            raise ValueError(f"the console block on line {block.first} does not start with '$ '")
    return commands


def first_missing(shown: list[str], real: list[str]) -> str | None:
    """The first line that is shown but does not come, in its turn, in the real output."""
    rest = iter(real)
    return next((line for line in shown if line.strip() not in ("", SKIP) and line not in rest), None)


def most_alike(line: str, real: list[str], start: int) -> int:
    return max(range(start, len(real)), key=lambda i: difflib.SequenceMatcher(None, line, real[i]).ratio())


def refreshed(shown: list[str], real: list[str]) -> list[str]:
    """The real output: all of it, or where lines are skipped, the stretches most like those that are shown."""
    if all(line.strip() != SKIP for line in shown):
        return real
    if first_missing(shown, real) is None:
        return shown
    result: list[str] = []
    stretch: list[str] = []
    start = 0
    for line in [*shown, None]:
        if line is not None and line.strip() != SKIP:
            stretch += [line] if line else []
            continue
        if stretch and start < len(real):
            first = most_alike(stretch[0], real, start)
            start = most_alike(stretch[-1], real, first) + 1
            result += real[first:start]
        result += [] if line is None else [line]
        stretch = []
    return result
