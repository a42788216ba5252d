"""With a row for each bid, items and suppliers cross: each recurs with several of the other."""

import numpy as np

from kbest_core.reading.keys import last_marked
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import NAMES, PRICES, interpret, is_measure
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.table import Role, Table

_NOT_THE_BIDDER = {"current", "previous", "incumbent", "preferred", "type", "status", "contact"}


def _shared_part(table: Table, names: Role, firms: Role) -> float:
    """The part of these names that stand beside more than one firm."""
    name, firm = table.codes([names, firms]).astype(np.int64).T
    firm = firm[np.maximum(last_marked(firm > 0), 0)]
    pairs = np.unique((name * len(table.grid.texts) + firm)[name > 0])
    _, rivals = np.unique(pairs // len(table.grid.texts), return_counts=True)
    return float((rivals > 1).mean()) if len(rivals) else 0.0


def unusual_supplier(table: Table) -> Role | None:
    """The column of suppliers, where its heading only mentions one or its cells name firms."""
    free = table.open_roles()
    names = [role for role in free if role.said.field in NAMES and role.said.exact][:4]
    if not any(role.said.exact and role.said.field in PRICES for role in table.roles):
        return None
    found = []
    for role in free:
        said = set(words(role.heading))
        if role.numeric or role.said.exact or is_measure(role.heading) or said & _NOT_THE_BIDDER:
            continue
        mentions = any(interpret(word).field == "supplier" for word in said)
        texts = set(table.texts(role))
        firms = sum(bool(set(words(text)[1:]) & v.SURE_LEGAL_FORMS) for text in texts)
        named = firms * 2 >= len(texts) and table.alone and not said & v.LABEL_WORDS
        if (mentions or named) and any(_shared_part(table, name, role) >= 0.5 for name in names):
            found.append(role)
    return found[0] if len(found) == 1 else None


def prefer_shared_names(table: Table) -> None:
    """A code that no two suppliers use is their own, and another column names the item."""
    codes, firms = table.having("item"), table.having("supplier")
    if table.plain or len(codes) != 1 or codes[0].forced or not firms or not firms[0].shared:
        return
    others = [
        role
        for role in table.roles
        if role.field in ("", "description") and role.shared and not role.empty
        if role.said.field in ("item", "description") and role.said.exact
    ]
    if not others or _shared_part(table, codes[0], firms[0]) > 0:
        return
    for role in sorted(others, key=lambda role: role.said.field != "item"):
        if _shared_part(table, role, firms[0]) >= 0.5:
            codes[0].field = "ignore"
            table.assume(role, "item", "No two suppliers use the same code, so the items were")
            return
