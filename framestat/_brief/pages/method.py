"""How the brief was made. Only this page has the method's words."""

from collections import Counter
from collections.abc import Iterator

from framestat._brief.findings.claims import SMALLEST_GAP
from framestat._brief.findings.finding import Story
from framestat._brief.pages.phrases import Phrases
from framestat._brief.pages.summary import has_codes
from framestat._document.parts import Code, Paragraph, Part
from framestat._report.call import reproducing_call
from framestat._tabulation.estimates import SMALLEST_BASE
from framestat._text.wording import paragraph
from framestat._version import __version__

_MOST_LISTED = 6


def method_parts(story: Story, phrases: Phrases) -> Iterator[Part]:
    for key, text in method_texts(story, phrases).items():
        yield Paragraph(text, phrases.say(f"method.lead.{key}"))
    if story.reading:
        yield Paragraph(phrases.say("method.annex", version=__version__), style="keep")
        call = reproducing_call(story.reading.fit, _MOST_LISTED).partition("\n\n")[2]
        yield Code(f'{call}\nresult.report("annex.pdf")')


def method_texts(story: Story, phrases: Phrases) -> dict[str, str]:
    survey, design = story.survey, story.survey.sample.coder.design
    texts = {
        "shares": phrases.say(
            "method.shares",
            least=SMALLEST_BASE,
            weight=survey.weight_name and phrases.quote(survey.weight_name),
            design=design is not None,
        ),
        "themes": _themes(story, phrases),
        "differences": phrases.say(
            "method.differences",
            count=story.differences.n_tests,
            points=round(100 * SMALLEST_GAP),
            has_groups=bool(survey.background),
        ),
        "reading": paragraph(
            *(note.said(phrases.words.terse) for note in survey.doubts),
            phrases.say("method.codes") * has_codes(survey),
        ),
    }
    return {key: text for key, text in texts.items() if text}


def _themes(story: Story, phrases: Phrases) -> str:
    if (reading := story.reading) is None:
        return phrases.say("method.no_analysis")
    fit = reading.fit
    left = Counter(reading.unsound.values())
    return paragraph(
        phrases.say(
            "method.analysis",
            mixed=fit.is_mixed,
            variables=len(fit.inventory.names),
            people=fit.inventory.sample.n_active,
            rotated=fit.axes.count if fit.axes.rotation else 0,
            rotation=fit.axes.rotation.method if fit.axes.rotation else "",
        ),
        *(phrases.say(f"method.step.{step.key}", **step.values) for step in reading.steps),
        *(
            phrases.say(
                "method.left_out",
                axes=[at + 1 for at, own in reading.unsound.items() if own == kind],
                reason=phrases.words.entries.get(f"brief.method.reason.{kind}")
                or phrases.say("method.reason.unstable"),
            )
            for kind in left
        ),
    )
