"""A scenario: settings, suppliers' terms and rules, and its TOML form."""

import codecs
import tomllib
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import tomli_w
from pydantic import Field, StringConstraints, ValidationError, field_validator

from kbest_core.model import limits
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, nearest
from kbest_core.model.rules import KINDS, AnyRule, Rule
from kbest_core.model.rules.base import Settings

_Code = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True)]


class Currency(Settings):
    """The base currency, and how many of it one unit of each other currency buys."""

    base: _Code = ""
    rates: dict[_Code, Annotated[float, Field(gt=0)]] = Field(default_factory=dict)


class Terms(Settings):
    """What the buyer knows of one supplier beyond its bids."""

    fixed_cost: float = Field(0, ge=0)
    adjust_percent: float = Field(0, ge=-100, le=10_000)
    delivery_probability: float | None = Field(None, gt=0, le=1)
    tags: tuple[str, ...] = ()


class Scenario(Settings):
    """Settings and rules. It takes the keys of a scenario file, with rules as dicts.

    >>> Scenario(shares=4, rules=[{"kind": "supplier_count", "max": 3}]).rules[0].sentence()
    'Use at most 3 suppliers'
    """

    name: str = ""
    shares: int | Literal["units"] | None = None
    tiers: Literal["all_units", "incremental"] = "all_units"
    decimals: int | None = Field(None, ge=0, le=9)
    currency: Currency = Currency()
    suppliers: dict[str, Terms] = Field(default_factory=dict)
    rules: tuple[AnyRule, ...] = ()

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise InputError("\n".join(_explain(error))) from None

    @field_validator("shares", mode="before")
    @classmethod
    def _usable_shares(cls, value: Any) -> Any:
        if value not in (None, "units") and value not in range(1, limits.SHARES + 1):
            raise ValueError(
                f'give a whole number from 1 to the limit, {limits.SHARES}, or "units"'
            )
        return value

    @field_validator("suppliers")
    @classmethod
    def _each_supplier_once(cls, terms: dict[str, Terms]) -> dict[str, Terms]:
        seen: dict[str, str] = {}
        for name in terms:
            if seen.setdefault(fold(name), name) != name:
                raise ValueError(f'"{seen[fold(name)]}" and "{name}" are one supplier. Keep one')
        return terms

    @property
    def active_rules(self) -> tuple[Rule, ...]:
        """The rules that are switched on."""
        return tuple(rule for rule in self.rules if rule.enabled)

    def replace(self, **keys: Any) -> Self:
        """A checked copy with these keys changed."""
        return type(self)(**{**dict(self), **keys})

    def to_dict(self) -> dict[str, Any]:
        """The keys of its file, without those left at their defaults."""
        keys = self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        for at, rule in enumerate(self.rules):
            keys["rules"][at] = {"kind": rule.kind, **keys["rules"][at]}
        return keys

    def to_toml(self) -> str:
        """The text of its file."""
        keys = self.to_dict()
        # Each rule is written apart, or short ones would become inline tables.
        rules = [f"[[rules]]\n{tomli_w.dumps(rule)}" for rule in keys.pop("rules", ())]
        return "\n".join(filter(None, [tomli_w.dumps(keys), *rules]))


def read_scenario(source: str | PathLike[str] | bytes) -> Scenario:
    """Reads a scenario from a TOML file, or from the bytes of one."""
    place = "The scenario" if isinstance(source, bytes) else Path(source).name
    try:
        data = source if isinstance(source, bytes) else Path(source).read_bytes()
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if wide else "utf-8-sig")
        return Scenario(**tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n") + "\n"))
    except OSError as error:
        raise InputError(f"Cannot open {source!s}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{place}, line {line}: this is not UTF-8. Save it as UTF-8.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{place} is not valid TOML: {error}. Put text in straight quotes, and write numbers "
            "with a decimal point and no separators or signs such as %."
        ) from None
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _explain(error: ValidationError) -> Iterable[str]:
    """Each fault with its place, and the nearest known word where one is unknown."""
    for fault in error.errors():
        path, kind = list(fault["loc"]), fault["type"]
        table: type[Settings] = Scenario
        place = ""
        if path[:1] == ["rules"] and len(path) > 1:
            place = f"Rule {int(path[1]) + 1}: "
            table, path = KINDS.get(str(path[2]), Rule) if path[2:] else Rule, path[3:]
        elif path[:1] == ["suppliers"] and len(path) > 1:
            place, table, path = f'[suppliers."{path[1]}"]: ', Terms, path[2:]
        elif path[:1] == ["currency"] and len(path) > 1:
            place, table, path = "[currency]: ", Currency, path[1:]
        key = ".".join(map(str, path))
        if kind in ("extra_forbidden", "none_required"):
            known = [f.alias or name for name, f in table.model_fields.items() if name != key]
            yield f'{place}unknown key "{key}". {nearest(key, known)}'
        elif kind == "union_tag_invalid":
            tag = fault["ctx"]["tag"]
            yield f'{place}unknown kind "{tag}". {nearest(tag, KINDS)}'
        elif kind in ("missing", "union_tag_not_found"):
            yield f"{place}the key {key or 'kind'} is missing. Add it."
        else:
            reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
            reason = reason.replace("a valid tuple", "a list in square brackets")
            given = f"{key} = {fault['input']!r}: " if key else ""
            yield f"{place}{given}{reason}."
