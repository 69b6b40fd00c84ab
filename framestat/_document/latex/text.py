"""Plain text as LaTeX that every engine compiles."""

import re
import unicodedata

from framestat._text.printable import printable

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega"
)
_SIGNS = {
    **{chr(code): name for code, name in enumerate(_GREEK.split(), ord("α")) if name != "-"},
    **{"Γ": "Gamma", "Δ": "Delta", "Θ": "Theta", "Λ": "Lambda", "Σ": "Sigma", "Ω": "Omega"},
    **{"≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "∞": "infty"},
    **{"←": "leftarrow", "→": "rightarrow", "↑": "uparrow", "↓": "downarrow"},
}
_BREAK = "\xad"
_COMMANDS = {
    _BREAK: r"\allowbreak{}",
    **{sign: rf"\{sign}" for sign in "#$%&_{}"},
    # After the end of a row, LaTeX would take these for its options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    **{sign: rf"\ensuremath{{\{name}}}" for sign, name in _SIGNS.items()},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "/": r"/\allowbreak{}",
    "−": r"\ensuremath{-}",
    "\xa0": "~",
    "\u202f": r"\,",
    "\u2011": "-",
}
_SET_BY_ALL = r" -\xff\u0100-\u017e\u0218-\u021b–—‘’‚“”„†‡•…‰‹›€™"
_BEYOND_T1 = "ĦħĸĿŀŉŦŧ"
_BEYOND_OT1 = set('"«»‹›‚„ÐðÞþĐđŊŋĄąĘęĮįŲų')
_UNSET = rf"[^{_SET_BY_ALL}{re.escape(''.join(_COMMANDS))}]|[{_BEYOND_T1}]"
# A Greek letter alone is a sign of mathematics, but several make a word.
_FOREIGN = re.compile(rf"((?:[Ά-ώ]{{2,}}|{_UNSET})+)")
_LIGATURE = re.compile(r"([-',])(?=\1)")
_LONG_WORD = re.compile(r"([^\s/]{18})(?=[^\s/]{4})")


def escaped(text: str) -> str:
    """What pdfLaTeX cannot set it shows as question marks, and the other engines as it is."""
    pieces = _FOREIGN.split(_LONG_WORD.sub(rf"\1{_BREAK}", _tidied(text)))
    return "".join(
        rf"\ifdefined\Umathcode {piece}\else {_stand_in(piece)}\fi{{}}"
        if at % 2
        else _LIGATURE.sub(r"\1\\/", piece.translate(str.maketrans(_COMMANDS)))
        for at, piece in enumerate(pieces)
    )


def _stand_in(letters: str) -> str:
    return "".join(_COMMANDS.get(each, "?") for each in letters)


def _left_to_the_font(text: str) -> set[str]:
    return set("".join(_FOREIGN.findall(_tidied(text))))


def beyond_latin(text: str) -> set[str]:
    """The letters that the other engines' default font lacks."""
    letters = filter(str.isalpha, _left_to_the_font(text))
    return {each for each in letters if not unicodedata.name(each, "").startswith("LATIN")}


def foreign_letters(text: str) -> set[str]:
    """Those that pdfLaTeX cannot set."""
    return _left_to_the_font(text) - _COMMANDS.keys()


def needs_t1(text: str) -> bool:
    """Whether LaTeX's default encoding of fonts lacks any of its letters."""
    return not _BEYOND_OT1.isdisjoint(_tidied(text))


def _tidied(text: str) -> str:
    composed = unicodedata.normalize("NFC", printable(text))
    return "".join(
        " " if each.isspace() and each not in _COMMANDS else each
        for each in composed
        if unicodedata.category(each) != "Cf"
    )
