"""What the tracker has matched, and what it leaves to the user."""

from framestat._explorer.choices import Json
from framestat._explorer.phrasing import with_controls
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.waves import opened, tracker_of
from framestat._questionnaire.waves import account
from framestat._text.printable import printed
from framestat._text.wording import Wording


def matches_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    stack = tracker_of(now)._coded
    notes = [account.overview(stack), *account.faults_of(stack)]
    notes += [
        note for each in now.choices.waves if each.file for note in opened(now, each.file).notes
    ]
    threads = {name: own for name in stack.variables if (own := stack.thread_of(name))}
    texts = {
        name: {
            stack.waves[at].name: printed(stack.waves[at].text(x)) for at, x in own.members.items()
        }
        for name, own in threads.items()
    }
    return {
        "notes": [with_controls(each.said(words), words.language) for each in notes],
        "pairs": [
            {
                "variable": other.name,
                "label": stack.waves[at].name,
                "column": stack.waves[at].column(thread.members[at]).name,
                "texts": [
                    [
                        stack.waves[there].name,
                        printed(stack.waves[there].text(other.members[there])),
                    ],
                    [stack.waves[at].name, texts[name][stack.waves[at].name]],
                ],
            }
            for name, thread in threads.items()
            for at, (other, there, _) in thread.doubts().items()
            if at > there
        ],
        "reworded": [list(own.items()) for own in texts.values() if len(set(own.values())) > 1],
    }
