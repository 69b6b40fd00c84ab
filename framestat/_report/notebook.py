"""The findings as a notebook shows them: at once, with no figure and no long pass over the data."""

import jinja2

from framestat._interpretation.prose.sentences import Prose
from framestat._interpretation.prose.summary import eigenvalue_rows
from framestat._text.wording import TEMPLATES

_LINES = 4


def notebook_html(prose: Prose) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
    )
    axes = [
        (prose.naming.axis(each.index), prose.rate(each.index), prose.pole_lists(each, _LINES))
        for each in prose.findings.read
    ]
    return environment.get_template("notebook.html").render(
        alarm=prose.alarm and prose.caution(prose.alarm),
        overview=prose.overview(),
        eigenvalues=eigenvalue_rows(prose),
        axes=axes,
        contrasts=prose.contrasts.headline(),
        cautions=list(map(prose.caution, prose.cautions)),
        notes=prose.notes(),
        say=prose.say,
    )
