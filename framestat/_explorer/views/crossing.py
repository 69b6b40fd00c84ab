"""One question's cross-table, as the banner workbook has it."""

from framestat._errors import FramestatError
from framestat._explorer.choices import Json
from framestat._explorer.documents import tabulation_of
from framestat._explorer.parts import coded_of, fitted_parts
from framestat._explorer.phrasing import with_controls
from framestat._explorer.segments import has_segments
from framestat._explorer.snapshot import Snapshot
from framestat._tabulation.banner import Banners, BannerTable, Summary
from framestat._text.wording import Wording


def crossing_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    name = given.get("question")
    if type(name) is not str or name not in coded_of(now).questions:
        raise FramestatError(f"there is no question {name!r:.80}")
    banners = Banners(tabulation_of(now, words, name)._found, words)
    banner, questions = banners.found.banner, banners.found.plan.questions
    own = banners.of(next((each for each in questions if each.name == name), questions[0]))
    tables = [*([own.headlines] if own.headlines and banner else []), *own.tables]
    notes = [with_controls(x, words.language) for x in banners.about() + banners.legend()]
    if _made_the_segments(now, name):
        notes.insert(0, words.say("explorer.crossing.circular"))
    return {
        "question": name,
        "title": own.title,
        "total": banners.say("total"),
        "banner": [
            {"title": each.split.title, "groups": each.shown, "letters": each.letters}
            for each in banner
        ],
        "summary": own.summary and _summary(own.summary, words),
        "tables": [_table(each, words) for each in tables if each.lines],
        "notes": notes,
    }


def _made_the_segments(now: Snapshot, question: str) -> bool:
    parts, variables = fitted_parts(now), coded_of(now).questions[question]
    is_active = any(parts.get(each.name) == "active" for each in variables)
    return is_active and now.choices.by_segments and has_segments(now)


def _table(table: BannerTable, words: Wording) -> Json:
    return {
        "title": table.title,
        "who": table.who,
        "lines": [
            {
                "label": line.label,
                "kind": line.kind,
                "texts": [line.printed(at, words) for at in range(len(line.values))],
                "letters": list(map(str, line.letters)),
                "share": float(line.values[0]) if line.is_share and line.values[0] > 0 else 0,
            }
            for line in table.lines
            if line.kind != "weight"
        ],
    }


def _summary(summary: Summary, words: Wording) -> Json:
    columns = range(len(summary.heads))
    return {
        "heads": summary.heads,
        "who": summary.who,
        "rows": [
            [item, *(summary.printed(row, at, words) for at in columns)]
            for row, item in enumerate(summary.items)
        ],
    }
