"""What the explorer itself has to say, as data, so that it can be said in any language."""

from framestat._errors import FramestatError, Message, message_of
from framestat._text.wording import Note


class Said(Message):
    """A note's English words, with the note."""

    note: Note


def notice(key: str, /, **values: object) -> Note:
    return Note(f"explorer.{key}", values)


def said(key: str, /, **values: object) -> Said:
    note = notice(key, **values)
    text = Said(note.text())
    text.note = note
    return text


def refusal(key: str, /, **values: object) -> FramestatError:
    return FramestatError(said(key, **values))


def explained(error: BaseException) -> Message:
    if isinstance(error, FramestatError):
        own = error.args[0] if error.args else None
        return own if isinstance(own, Said) else message_of(error)
    if isinstance(error, MemoryError):
        return said("out_of_memory")
    return said("unexpected", kind=type(error).__name__, text=f"{error!s:.300}")
