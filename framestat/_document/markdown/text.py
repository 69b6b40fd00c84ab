"""Plain text as Markdown that GitHub and Pandoc both show as it is."""

import re

from framestat._text.printable import printable

_MARKUP = re.compile(
    r"""
    [\\`*\[\]<|~^$@{}]
    | (?<![^\W_])_ | _(?![^\W_])    # within a word, an underscore is only itself
    | &(?=\#?\w+;)
    | \#(?=\#|\s|$)                 # a heading would drop those at its end
    | (?<=-)- | (?<=\.\.)\.         # Pandoc's dashes and ellipsis
    | :(?=//) | (?<=www)\.          # bare addresses
    """,
    re.VERBOSE | re.IGNORECASE,
)
# GitHub finds these in the text that the Markdown gave, where a backslash no longer shields them.
_FOUND_LATER = re.compile(
    r"""
    @(?=[\w-])                      # mentions and e-mail addresses
    | ^\[(?=[ x]\])                 # a task's box, which Pandoc finds in the same way
    | \#(?=\d)                      # issues
    | (?<!\d):(?=[\w+-]+:)          # emoji
    | (?<=\S)\$(?!\d) | \$(?=[^\d\s])   # the ends of a formula
    """,
    re.VERBOSE,
)
_EITHER = re.compile(f"({_FOUND_LATER.pattern})|{_MARKUP.pattern}", _MARKUP.flags)
# Quotations, lists of every style that Pandoc knows, rules, definitions and tables' captions.
_OPENING = re.compile(
    r"""
    [#>+=:%-] | \((?=\w+\)(\s|$))
    | (?P<marker>\d+|[a-z]|[ivxlcdm]+)[.)](?=\s|$) | table:
    """,
    re.VERBOSE | re.IGNORECASE,
)


def inline(text: str) -> str:
    """For a cell, a heading, or anywhere else within a line."""
    return _EITHER.sub(_shielded, printable(text).strip())


def _shielded(found: re.Match[str]) -> str:
    return f"<span>\\{found[0]}</span>" if found[1] else f"\\{found[0]}"


def line(text: str) -> str:
    """For the start of a line, where more can be taken for markup."""
    shown = inline(text)
    if opening := _OPENING.match(shown):
        return f"{shown[: opening.end() - 1]}\\{shown[opening.end() - 1 :]}"
    return shown


def description(text: str) -> str:
    """Of a picture, where no tag is read."""
    return _MARKUP.sub(r"\\\g<0>", printable(text).strip())


def emphasised(text: str, *, bold: bool = False, italic: bool = False) -> str:
    shown, stars = inline(text), "*" * (2 * bold + italic)
    return shown and f"{stars}{shown}{stars}"


def code(text: str) -> str:
    """Within a table's cell. No escape of a pipe in code is read alike by GitHub and Pandoc."""
    shown = printable(text).strip()
    return f"`{shown}`" if shown and not {"|", "`", "\\"} & {*shown} else inline(text)


def code_block(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return "\n".join([f"{fence}python", *map(printable, text.split("\n")), fence])


def lines(*shown: str) -> str:
    """One paragraph, broken after each that is not empty."""
    return "\\\n".join(filter(None, shown))
