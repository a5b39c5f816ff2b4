"""The kinds of value that the parts of a study share."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Positive = Annotated[float, Field(gt=0)]
Probability = Annotated[float, Field(gt=0, lt=1)]


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        ser_json_bytes="base64",
        val_json_bytes="base64",
    )


class Translations(Frozen):
    """A text in each language. Where one is missing, the other is printed."""

    uk: str | None = None
    en: str | None = None

    def in_language(self, language: str) -> str:
        return ((self.uk or self.en) if language == "uk" else (self.en or self.uk)) or ""


Text = str | Translations


class Image(Frozen):
    """A logo or a photograph, known to be a PNG or a JPEG."""

    name: str
    media_type: Literal["image/png", "image/jpeg"]
    data: bytes = Field(repr=False)
    caption: Text | None = None


class Stated(Frozen):
    """A quantity that was given as more than a number in its usual unit: "20 ± 2", "3000 rpm", "not determined"."""

    typed: str
    form: Literal["value", "tolerance", "range", "at_least", "at_most", "room", "undetermined"]
    numbers: tuple[float, ...] = ()
    unit: str | None = None
    """That of `numbers`: the message `stated.unit.<unit>`."""
    nominal: float | None = None
    """The value, or the middle of the range, in the usual unit."""
