"""The segments with their names and sizes, and what other numbers of them would give."""

from framestat._explorer.choices import Json
from framestat._explorer.phrasing import with_controls
from framestat._explorer.segments import given_names, names_in, segment_calls, segments_of
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.cloud import GROUP_COLOURS
from framestat._explorer.views.values import rows_of
from framestat._text.wording import Wording


def segments_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    typology, own = segments_of(now), given_names(now)
    unnamed = typology.name_clusters(dict.fromkeys(own, ""))
    rows = zip(rows_of(typology.sizes), names_in(unnamed, words), GROUP_COLOURS, strict=False)
    earlier = (name for each in now.choices.segment_names.values() for name in each.values())
    return {
        "segments": [
            {**sizes, "name": own.get(sizes["cluster"], ""), "suggested": name, "colour": colour}
            for sizes, name, colour in rows
        ],
        "earlier": [name for name in dict.fromkeys(earlier) if name not in own.values()],
        "notes": [with_controls(x.said(words), words.language) for x in typology._partition.notes],
    }


def solutions_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    key = repr(["solutions", now.model, segment_calls(now)[0].options])
    return {"solutions": now.memo.get(key, lambda: rows_of(segments_of(now).solutions))}
