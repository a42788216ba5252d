"""Every choice that a user can make about reading. Saved events store these for ever."""

from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from kbest_core.model.errors import InputError, nearest
from kbest_core.reading.language.currencies import SHARED_SIGNS

# What a column can mean, with the words that a page shows for it.
FIELDS = {
    "item": "Item",
    "supplier": "Supplier",
    "quantity": "Quantity",
    "unit_price": "Unit price",
    "total_price": "Total price",
    "price_per": "Units that the price is for",
    "min_quantity": "Price holds from this quantity",
    "max_quantity": "Price holds up to this quantity",
    "share": "Share that the price is for",
    "capacity": "Capacity",
    "setup_cost": "Set-up cost",
    "currency": "Currency",
    "delivery_probability": "Delivery probability",
    "description": "Description",
    "category": "Category",
    "unit": "Unit",
    "baseline_price": "Baseline price",
    "incumbent": "Incumbent",
    "line": "Line number",
    "detail": "Tells like items apart",
    "contract": "Contract",
    "status": "Status of the bid",
    "measure": "Measure",
    "ignore": "Not used",
}

# The topics of the questions that no other option answers, and the choices for each.
ANSWERS = {
    "prices": ("lowest", "first", "last", "separate"),
    "quantities": ("largest", "smallest", "separate"),
    "units": ("same", "commonest", "separate"),
    "contracts": ("together",),
    "unreadable": ("no_bid",),
    "basis": ("unit_price", "total_price"),
    "layout": ("items_down", "suppliers_down"),
    "supplier": ("file", "sections"),
    "doubtful": ("suppliers",),
    "dollar": SHARED_SIGNS["$"],
}

ALL_SHEETS = "*"


def _known(name: str, known: Any, what: str) -> str:
    if name not in known:
        raise ValueError(f'"{name}" is not {what}. {nearest(name, known)}')
    return name


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Meaning(_Stored):
    """What one column means, whatever its heading says."""

    column: int = Field(ge=1)  # A is 1
    field: str  # a key of FIELDS
    supplier: str = ""  # whose column it is, where suppliers stand side by side
    sheet: str = ""  # a `Sheet.name`; "" for every sheet

    @field_validator("field")
    @classmethod
    def _is_field(cls, field: str) -> str:
        return _known(field, FIELDS, "a field")


class Edit(_Stored):
    """Strikes a bid, or corrects its price. Names are those of the auction."""

    item: str
    supplier: str
    price: float | None = Field(default=None, ge=0)  # None strikes; unit or total, as quoted
    min_quantity: float | None = None  # narrows the edit to one tier
    share: float | None = None  # or to one share
    reason: str = ""


class ReadOptions(_Stored):
    """How to read a file. Whatever is left unset is worked out, or asked."""

    sheet: str | None = None
    header_row: int | None = Field(default=None, ge=1)
    columns: dict[str, str] = {}  # field -> a heading, a column letter, or several joined by +
    meanings: tuple[Meaning, ...] = ()  # these outrank `columns`
    where: dict[str, str] = {}  # heading -> value
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    zero: Literal["no_bid", "free"] = "no_bid"
    skip_sections: tuple[str, ...] = ()
    answers: dict[str, str] = {}  # topic -> choice, from ANSWERS
    edits: tuple[Edit, ...] = ()  # applied in order

    @field_validator("columns")
    @classmethod
    def _are_fields(cls, columns: dict[str, str]) -> dict[str, str]:
        return {_known(field, FIELDS, "a field"): heading for field, heading in columns.items()}

    @field_validator("answers")
    @classmethod
    def _are_answers(cls, answers: dict[str, str]) -> dict[str, str]:
        for topic, choice in answers.items():
            _known(choice, ANSWERS[_known(topic, ANSWERS, "a topic")], f"a choice for {topic}")
        return answers

    def __hash__(self) -> int:
        return hash((self.sheet, self.header_row, self.meanings, self.zero, self.edits))

    def changed(self, **changes: Any) -> Self:
        """A checked copy with these fields replaced. Raises `InputError`."""
        try:
            return type(self)(**{**dict(self), **changes})
        except ValidationError as error:
            first = error.errors()[0]
            cause = first["msg"].removeprefix("Value error, ").rstrip(".")
            end = "" if cause.endswith("?") else "."
            raise InputError(f"Reading option {first['loc'][0]}: {cause}{end}") from None

    def with_meaning(self, meaning: Meaning) -> Self:
        """A copy in which one column has this meaning."""
        place = (meaning.sheet, meaning.column)
        others = [m for m in self.meanings if (m.sheet, m.column) != place]
        return self.changed(meanings=(*others, meaning))

    def with_edit(self, edit: Edit) -> Self:
        """A copy with one more edit."""
        return self.changed(edits=(*self.edits, edit))
