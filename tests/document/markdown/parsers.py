"""Markdown read back by GitHub's own parser, and by Pandoc."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest

AWKWARD = [
    *("a | b", r"a \| b", "back\\", "**bold**", "*x* _y_ snake_case __init__", "`code` ``two``"),
    *("<b>tag</b>", "<script>x</script>", "<!-- hidden -->", "<https://example.org>", "a < b > c"),
    *("[link](https://example.org)", "![image](x.png)", "[^1]", "[a]: b", "[!NOTE]", "[ ] task"),
    *("https://example.org/a_b", "www.example.org", "ftp://example.org", "ann@example.org"),
    *("@ann", "(@)", "[@cite]", "#12", ":smile:", "12:30:45", "&amp; &#35; R&D", "~~gone~~ H~2~O"),
    *("$5 to $10", "$x$", "5$ or 10$", "$$y$$", r"\alpha \begin{x}", "x^2^", "{#id .class}"),
    *("# one", "## two ##", "C# #", "1. first", "2024) year", "a. item", "IV. four", "(b) two"),
    *("- minus", "+ plus", "* star", "> quote", "---", "===", "___", "```", "~~~", "::: note"),
    *(": term", "Table: caption", "% title", "| line", "    indented", "two\nlines\r\n# more"),
    *("a -- b --- c...", "#. item", "+---+", "trailing  ", "été 中文 😀"),
]


def on_github(text):
    cmark = pytest.importorskip("cmarkgfm.cmark")
    options = cmark.Options.CMARK_OPT_UNSAFE | cmark.Options.CMARK_OPT_FOOTNOTES
    extensions = ["table", "autolink", "strikethrough", "tasklist"]
    return _tree(cmark.markdown_to_html_with_extensions(text, options, extensions))


def through_pandoc(text):
    return _tree(pandoc("--from=markdown", "--to=html", "--wrap=none", input=text))


def pandoc(*arguments, **options):
    if not shutil.which("pandoc"):
        pytest.skip("Pandoc is not installed")
    command = ["pandoc", "--fail-if-warnings", *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, **options)
    return done.stdout


def _tree(page):
    return ElementTree.fromstring(f"<body>{page.replace('<br>', '<br />')}</body>")


def text_of(element):
    return " ".join("".join(element.itertext()).split())


def rows_of(table):
    return [list(map(text_of, row)) for row in table.iter("tr")]
