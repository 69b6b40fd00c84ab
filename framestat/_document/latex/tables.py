"""Tables as a file that compiles alone, and that another document can `\\input` as well."""

import unicodedata
from collections.abc import Iterator, Sequence

from framestat._document.delivery import Written
from framestat._document.grids import filled, spans
from framestat._document.heights import height_of
from framestat._document.latex.text import beyond_latin, escaped, foreign_letters, needs_t1
from framestat._document.parts import Cell, Mark, Row, Table
from framestat._errors import quoted
from framestat._plots.drawing.lettering import text_width

# LaTeX makes \@nodocument mean nothing once a document has begun.
_OPENING = r"""% This file compiles alone. To \input it, put in your preamble:
%   \usepackage{array,booktabs,longtable}
\expandafter\ifx\csname @nodocument\endcsname\relax
  \let\framestatend\relax
\else
  \documentclass{article}
  \ifdefined\Umathcode\else\usepackage[T1]{fontenc}\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}\fi
FONT  \usepackage[margin=2cm]{geometry}
  \usepackage{array,booktabs,longtable}
  \renewcommand{\tablename}{NAME}
  \expandafter\setlength\csname @fptop\endcsname{0pt}
  \def\framestatend{\end{document}}
  \begin{document}
\fi
"""
# The default font has Latin letters alone. Without TU, the engine can load no other.
_FONT = r"""  \def\framestatunicode{TU}\edef\framestatencoding{\encodingdefault}
  \ifx\framestatencoding\framestatunicode
    \usepackage{fontspec}
    CHOICE
  \fi
"""
_FONTS = ("Times New Roman", "Liberation Serif")
_EAST_ASIAN_FONTS = ("Noto Serif CJK SC", "Songti SC", "SimSun")
_T1 = r"\ifdefined\Umathcode\else\fontencoding{T1}\fi"
_TYPE = r"\footnotesize\setlength{\tabcolsep}{0.3em}"
_PADDING, _BETWEEN_BLOCKS = 0.6, 0.7
"""Of columns, in ems."""
_STRETCH = 1.1
"""Against Arial: room for bold, and for a face with wider figures."""
_NARROWEST_LABELS, _USUAL_LABELS, _WIDEST_LABELS = 7.0, 11.0, 32.0
_TALLEST_FLOAT = 500
"""In points. A taller table runs over pages, which LaTeX allows only in one column."""


def write_tables(tables: Sequence[Table], note: str, name: str) -> Written:
    """The `note` stands under the last. `name` is the word for a table, where the file is alone."""
    blocks = ["\n".join(_Setter(each, note * (each is tables[-1])).lines()) for each in tables]
    words = " ".join(_text_of(each, note) for each in tables)
    opening = _OPENING.replace("FONT", _font_for(words)).replace("NAME", escaped(name))
    text = opening + "\n\n".join(blocks) + "\n\\framestatend\n"
    letters = sorted(foreign_letters(words))
    warning = (
        f"pdfLaTeX cannot set {quoted(letters, 5)}, and shows question marks in their place; "
        "compile the table with LuaLaTeX or XeLaTeX, in a font that has them"
    )
    return Written(text.encode(), warning=warning * bool(letters))


def _font_for(text: str) -> str:
    """The first installed of those that have its script, where the file compiles alone."""
    if not (letters := beyond_latin(text)):
        return ""
    is_east_asian = any(unicodedata.east_asian_width(x) == "W" for x in letters)
    choice = ""
    for font in reversed(_EAST_ASIAN_FONTS * is_east_asian + _FONTS):
        choice = rf"\IfFontExistsTF{{{font}}}{{\setmainfont{{{font}}}}}{{{choice}}}"
    return _FONT.replace("CHOICE", choice)


def _text_of(table: Table, note: str) -> str:
    texts = (cell.text for row in table.every_row() for cell in row.cells)
    return " ".join([table.caption, note, *texts])


class _Setter:
    """Its first column holds labels, and takes the width that the columns of numbers leave."""

    def __init__(self, table: Table, note: str) -> None:
        self.table, self.note, count = table, note, len(table.widths)
        self.header = list(filled(table.header, count))
        self.bodies = [list(filled(body, count)) for body in table.bodies]
        self.ems = [0.0] * count
        for row in (row for body in (self.header, *self.bodies) for row in body):
            for cell, columns in (each for each in spans(row) if each[0].columns == 1):
                need = _STRETCH * text_width(cell.text, 1) + (Mark.INDENTED in cell.marks)
                self.ems[columns.start] = max(self.ems[columns.start], need)
        for cell, columns in spans(self.header[0]):
            self.ems[columns.start] += _BETWEEN_BLOCKS * (Mark.SPANNING in cell.marks)

    def lines(self) -> Iterator[str]:
        table = self.table
        columns = " ".join(self._column(slice(at, at + 1), at == 0) for at in range(len(self.ems)))
        caption, head = rf"\caption{{{escaped(table.caption)}}}", [r"\toprule", *self._head()]
        note = [self._spanning(escaped(self.note), slice(0, len(self.ems)), True) + r" \\"]
        ending = [r"\bottomrule", *[r"\addlinespace[0.4em]", *note] * bool(self.note)]
        if height_of([table]) + 0.1 * len(self.note) <= _TALLEST_FLOAT:
            yield from (r"\begin{table*}[tp]", r"\centering", *self._settings(), caption)
            yield from (r"\smallskip", rf"\begin{{tabular}}{{{columns}}}", *head, *self._body(""))
            yield from (*ending, r"\end{tabular}", r"\end{table*}")
        else:
            yield from (r"\begingroup\LTcapwidth=\textwidth", *self._settings())
            yield rf"\begin{{longtable}}{{{columns}}}"
            yield from (rf"{caption} \\", *head, r"\endfirsthead", *head, r"\endhead")
            yield from (*self._body("*"), *ending, r"\end{longtable}", r"\endgroup")

    def _settings(self) -> Iterator[str]:
        taken = sum(self.ems[1:]) + _PADDING * len(self.ems) + 0.1
        wanted = min(max(self.ems[0], _USUAL_LABELS), _WIDEST_LABELS)
        yield _T1 * needs_t1(_text_of(self.table, self.note)) + _TYPE
        yield rf"\edef\labels{{\the\dimexpr\textwidth-{taken:.1f}em}}"
        for relation, bound in ((">", wanted), ("<", _NARROWEST_LABELS)):
            ems = f"{bound:.1f}em"
            yield rf"\ifdim\labels{relation}{ems} \edef\labels{{\the\dimexpr{ems}}}\fi"

    def _column(self, columns: slice, is_text: bool, *, is_centred: bool = False) -> str:
        own = self.ems[columns]
        ems = sum(own) + _PADDING * (len(own) - 1)
        width = f"{ems:.2f}em" if columns.start else rf"\dimexpr\labels+{ems - own[0]:.2f}em\relax"
        side = "centering" if is_centred else "raggedright" if is_text else "raggedleft"
        return rf">{{\{side}\arraybackslash}}p{{{width}}}"

    def _spanning(self, text: str, columns: slice, is_text: bool) -> str:
        column = self._column(columns, is_text, is_centred=not is_text)
        return rf"\multicolumn{{{columns.stop - columns.start}}}{{{column}}}{{{text}}}"

    def _head(self) -> Iterator[str]:
        for at, row in enumerate(self.header, 1):
            yield self._row(row)
            if at == len(self.header) - 1:
                ruled = (own for cell, own in spans(row) if Mark.SPANNING in cell.marks)
                yield " ".join(rf"\cmidrule(lr){{{x.start + 1}-{x.stop}}}" for x in ruled)
        yield r"\midrule"

    def _body(self, keeping: str) -> Iterator[str]:
        """`keeping` ends a heading, which must not end a page."""
        for number, body in enumerate(self.bodies):
            yield from [r"\addlinespace[0.4em]"] * bool(number)
            yield from (self._row(row) + keeping * (len(row.cells) == 1) for row in body)

    def _row(self, row: Row) -> str:
        cells = []
        for cell, columns in spans(row):
            text, is_text = _styled(cell, cell.marks | row.marks), Mark.TEXT in cell.marks
            cells.append(self._spanning(text, columns, is_text) if cell.columns > 1 else text)
        return " & ".join(cells) + r" \\"


def _styled(cell: Cell, marks: Mark) -> str:
    if not (text := escaped(cell.text)):
        return ""
    if marks & (Mark.PASSIVE | Mark.REST):
        text = rf"\textit{{{text}}}"
    if marks & (Mark.STRONG | Mark.GROUP | Mark.TOTAL):
        text = rf"\textbf{{{text}}}"
    return rf"\leftskip=1em {text}" if Mark.INDENTED in marks else text
