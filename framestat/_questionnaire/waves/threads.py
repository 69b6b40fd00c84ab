"""Each question followed through the waves, as the matcher finds it or as the user decides."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from framestat._errors import FramestatError, quoted, suggestion
from framestat._questionnaire.codebook.variables import Variable
from framestat._questionnaire.waves.matching import Candidate, match
from framestat._questionnaire.waves.rounds import Wave
from framestat._questionnaire.waves.wordings import text_key
from framestat._text.labels import numbered_apart
from framestat._text.wording import Note

RESERVED = WAVE, WEIGHT, BALANCE = "wave", "weight", "wave balance"
"""The last is the weight of unweighted waves, which only makes them count alike."""
Decisions = Mapping[str, Mapping[str, str | None]]
"""By variable, then by wave: its column there, or None."""


@dataclass(eq=False)
class Thread:
    """One variable of a tracker. Its dicts are by the wave's place."""

    name: str = ""
    question: str = ""
    members: dict[int, Variable] = field(default_factory=dict)
    how: dict[int, str] = field(default_factory=dict)
    rivals: dict[int, tuple["Thread", int, str]] = field(default_factory=dict)
    """What it might be the same as: that thread, its wave, and why the two stay apart."""
    remarks: dict[int, Note] = field(default_factory=dict)

    @property
    def first(self) -> int:
        return min(self.members)

    def add(self, at: int, variable: Variable, how: str) -> None:
        self.members[at], self.how[at] = variable, how
        self.members = dict(sorted(self.members.items()))

    def doubts(self) -> dict[int, tuple["Thread", int, str]]:
        """Those that no decision has settled."""
        return {
            at: (other, there, why)
            for at, (other, there, why) in self.rivals.items()
            if at in self.members and there in other.members and at not in other.members
            if "given" not in (self.how[at], other.how[there])
        }


def followed(waves: Sequence[Wave], decisions: Decisions) -> list[Thread]:
    """The first wave's variables in their order, then the later ones', each with its question."""
    is_one_file = not isinstance(waves[0].rows, slice)
    threads = _of_one_file(waves) if is_one_file else _matched(waves)
    _name(threads, waves)
    if decisions:
        threads = _decided(threads, waves, decisions)
        _name(threads, waves)
    return _under_questions(threads, waves)


def _of_one_file(waves: Sequence[Wave]) -> list[Thread]:
    threads = {name: Thread() for name in waves[0].coded.variables}
    for at, wave in enumerate(waves):
        for variable in wave.variables:
            threads[variable.name].add(at, variable, "column")
    return [each for each in threads.values() if each.members]


def _matched(waves: Sequence[Wave]) -> list[Thread]:
    threads: list[Thread] = []
    known: list[Candidate] = []
    for at, wave in enumerate(waves):
        new = wave.candidates()
        found = match(known, new, may_be_translated=wave.answers == "codes")
        places: list[int] = []
        for place, (variable, candidate) in enumerate(zip(wave.variables, new, strict=True)):
            own, how = found.pairs.get(place, (len(threads), "first"))
            candidate = replace(candidate, after=places[-1] if places else None)
            if own == len(threads):
                threads.append(Thread())
                known.append(candidate)
            else:
                texts = tuple(dict.fromkeys((*candidate.texts, *known[own].texts)))
                is_labelled = candidate.is_labelled or known[own].is_labelled
                known[own] = replace(candidate, texts=texts, is_labelled=is_labelled)
            threads[own].add(at, variable, how)
            places.append(own)
        for place, (before, why) in found.doubts.items():
            mine, other = threads[places[place]], threads[before]
            there = max(other.members)
            mine.rivals[at] = other, there, why
            other.rivals.setdefault(there, (mine, at, why))
    return threads


def _name(threads: Sequence[Thread], waves: Sequence[Wave]) -> None:
    """As in the first wave that has it, so that a further wave renames nothing."""
    taken = {*RESERVED, *(each.name for each in threads)}
    for thread in (each for each in threads if not each.name):
        name = thread.members[thread.first].name
        thread.name = _unused(name, waves[thread.first], taken)


def _unused(name: str, wave: Wave, taken: set[str]) -> str:
    name = f"{name} ({wave.name})" if name in taken else name
    name = numbered_apart([*taken, name])[-1] if name in taken else name
    taken.add(name)
    return name


def _under_questions(threads: Sequence[Thread], waves: Sequence[Wave]) -> list[Thread]:
    """A new item or box joins the question of its siblings."""
    names: dict[tuple[int, str], str] = {}
    questions: dict[str, list[Thread]] = {}
    taken = set(RESERVED)
    for thread in threads:
        own = [(at, each.rule.question) for at, each in thread.members.items()]
        if own[0] not in names:
            first = thread.members[thread.first]
            name = thread.name if first.name == first.rule.question else first.rule.question
            names[own[0]] = _unused(name, waves[thread.first], taken)
        thread.question = names[own[0]]
        names |= {key: thread.question for key in own if key not in names}
        questions.setdefault(thread.question, []).append(thread)
    return [thread for own in questions.values() for thread in own]


def _decided(threads: list[Thread], waves: Sequence[Wave], decisions: Decisions) -> list[Thread]:
    """What was matched to a column follows it, unless that is decided too."""
    places = {wave.name: at for at, wave in enumerate(waves)}
    moves: list[tuple[Thread, int, Variable | None]] = []
    for name, columns in decisions.items():
        given: dict[int, list[Variable]] = {}
        for wave, column in columns.items():
            if wave not in places:
                raise FramestatError(f"matches names no wave {wave!r}; {suggestion(wave, places)}")
            given[places[wave]] = [] if column is None else _read_from(waves[places[wave]], column)
        targets = _targets(threads, name, given, waves)
        for at, own in given.items():
            partners = _partners(targets, own, waves, at, name)
            moves += [(target, at, partners.get(target)) for target in targets]
    _check_once_each(moves, waves)
    fixed = {(target, at) for target, at, _ in moves}
    settled = {(at, variable) for _, at, variable in moves}
    for target, at, variable in moves:
        if (held := target.members.get(at)) is variable:
            continue
        if held is not None:
            del target.members[at]
            threads.append(Thread(members={at: held}, how={at: "given"}))
        if variable is None:
            continue
        source = next(each for each in threads if each.members.get(at) is variable)
        del source.members[at]
        target.add(at, variable, "given")
        for other, member in list(source.members.items()):
            is_free = other not in target.members and (target, other) not in fixed
            if is_free and (other, member) not in settled and source.name not in decisions:
                target.add(other, source.members.pop(other), source.how[other])
    return [each for each in threads if each.members]


def _read_from(wave: Wave, column: str) -> list[Variable]:
    """The variables of a column; or those of a question or a variable of that name."""
    for names_of in (lambda rule: rule.columns, lambda rule: (rule.name, rule.question)):
        if found := [each for each in wave.variables if column in names_of(each.rule)]:
            return found
    known = [name for each in wave.variables for name in each.rule.columns]
    raise FramestatError(
        f"matches names the column {column!r}, which wave {wave.name!r} does not have; "
        + suggestion(column, dict.fromkeys(known))
    )


def _targets(
    threads: list[Thread], name: str, given: Mapping[int, list[Variable]], waves: Sequence[Wave]
) -> list[Thread]:
    """The threads that a decision is about. A new name is given to what it lists."""
    for names_of in (
        lambda thread: (thread.name,),
        lambda thread: (*(rule := thread.members[thread.first].rule).columns, rule.question),
        lambda thread: (waves[thread.first].text(thread.members[thread.first]),),
    ):
        if found := [each for each in threads if each.members and name in names_of(each)]:
            return [each for each in found if each.first == found[0].first]
    listed = {at: own for at, own in sorted(given.items()) if own}
    if len(listed) < 2:
        raise FramestatError(
            f"matches names no variable {name!r}; give its column in two waves, or else "
            + suggestion(name, [each.name for each in threads])
        )
    at, own = next(iter(listed.items()))
    found = [each for each in threads if each.members.get(at) in own]
    if len(found) == 1 and name not in RESERVED:
        found[0].name = name
    return found


def _partners(
    targets: Sequence[Thread], own: Sequence[Variable], waves: Sequence[Wave], at: int, name: str
) -> dict[Thread, Variable]:
    """The items or the options of a question are paired by their own words."""
    if len(targets) == len(own) == 1:
        return {targets[0]: own[0]}
    by_words = {text_key(waves[at].labels[each.name].own): each for each in own}
    found = {}
    for target in targets:
        words = (text_key(waves[w].labels[each.name].own) for w, each in target.members.items())
        held = target.members.get(at)
        if partner := held if held in own else next(filter(None, map(by_words.get, words)), None):
            found[target] = partner
    if own and not found:
        raise FramestatError(
            f"matches cannot tell which of {quoted((each.name for each in own), 4)} in wave "
            f"{waves[at].name!r} is {name!r}; give one variable for each"
        )
    return found


def _check_once_each(
    moves: Sequence[tuple[Thread, int, Variable | None]], waves: Sequence[Wave]
) -> None:
    owners: dict[tuple[int, Variable], Thread] = {}
    for target, at, variable in moves:
        if variable is not None and owners.setdefault((at, variable), target) is not target:
            raise FramestatError(
                f"matches gives the column {variable.rule.columns[0]!r} of wave "
                f"{waves[at].name!r} to both {owners[at, variable].name!r} and {target.name!r}; "
                "keep one, and leave the other's column empty"
            )
