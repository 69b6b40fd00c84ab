"""The notes of this package, whose sentences are in inference.toml."""

from framestat._wording import Language, Note, wording


class InferenceNote(Note):
    def text(self, language: Language = "en") -> str:
        return wording(language).say(f"inference.notes.{self.key}", **self.values)
