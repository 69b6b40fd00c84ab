"""The notes of this package, whose sentences are in inference.toml."""

from framestat._text.wording import Note, Wording


class InferenceNote(Note):
    def said(self, words: Wording) -> str:
        return words.say(f"inference.notes.{self.key}", **self.values)
