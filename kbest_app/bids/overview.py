"""What was read: the answer, the totals beside the printed ones, and the items."""

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.bids import price_map
from kbest_app.parts import tables
from kbest_app.parts.widgets import fitted, price_format
from kbest_app.session import state, tender
from kbest_app.text.advice import without_flags
from kbest_app.text.names import item_label
from kbest_app.text.words import first_name
from kbest_core import InfeasibleError, InputError, KBestError, Scenario, TimeLimitError
from kbest_core.analysis.summary import supplier_totals
from kbest_core.analysis.suppliers.coverage import Coverage, coverage
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing
from kbest_core.reading import Reading, SupplierTotal

_MOST_ROWS = 5_000


def quoted_pricing() -> Pricing | InputError:
    """The bids under the scenario's rates alone, so that a rule at fault hides nothing here."""
    auction, scenario = state.reading().auction, st.session_state["event"].scenario
    money = Scenario(currency=scenario.currency, tiers=scenario.tiers, decimals=scenario.decimals)
    held = st.session_state.get("quoted_pricing")
    if not (held and held.auction is auction and held.scenario == money):
        try:
            held = st.session_state["quoted_pricing"] = Pricing(auction, money)
        except InputError as error:
            return error
    found: Pricing = held
    return found


def headline(reading: Reading, rates_missing: bool) -> tuple[str, str]:
    """The page's answer and, where no award can be had, the reason."""
    auction = reading.auction
    items, suppliers = counted(len(auction.items), "item"), len(auction.suppliers)
    start = f"Read {items} from {counted(suppliers, 'supplier')}"
    if rates_missing:
        return f"{start}; set the exchange rates to compare them.", ""
    try:
        current = tender.current()
        current.leader.catch_up()
        first = current.cheapest()
    except InfeasibleError as error:
        ending = "no award meets your rules" if error.rules else "they cannot fill the tender"
        return f"{start}, but {ending}.", str(error)
    except TimeLimitError as error:
        return f"{start}; no award was found in time.", str(error)
    except KBestError as error:
        return f"{start}, but your rules or settings do not fit them.", without_flags(str(error))
    which = first_name(current.pricing, bool(first.proven), bool(current.problem.rules))
    return f"{start}; {which} costs {current.money(first[0].cost)}.", ""


def checks(reading: Reading) -> None:
    """How far the reading can be trusted, at a glance."""
    report, badges = reading.report, []
    checked = [total.agrees for total in report.totals if total.agrees is not None]
    if not checked:
        badges.append(":gray-badge[The file prints no totals to check against]")
    elif all(checked):
        badges.append(
            f":green-badge[:material/check: {len(checked)} of {len(checked)} totals agree]"
        )
    else:
        differ = f"{checked.count(False)} of {len(checked)} totals differ from the file"
        badges.append(f":red-badge[:material/error: {differ}]")
    if count := sum(report.counts.values()):
        badges.append(f":orange-badge[{counted(count, 'finding')}]")
    if report.edits:
        badges.append(f":violet-badge[{counted(len(report.edits), 'edit')} of yours]")
    if skipped := sum(section.skipped for section in report.sections):
        badges.append(f":violet-badge[{counted(skipped, 'section')} left out]")
    st.markdown(" ".join(badges))


def verdict(total: SupplierTotal) -> str:
    if total.agrees is None:
        return ""
    if total.agrees:
        return "✓ Agrees"
    gap = total.difference or 0
    return f"✗ The file's is {abs(gap):,.2f} {'higher' if gap > 0 else 'lower'}"


def totals(reading: Reading, pricing: Pricing | None, offers: Coverage | None) -> None:
    auction, bids = reading.auction, reading.auction.bids
    has_bid = np.zeros((len(auction.items), len(auction.suppliers)), dtype=bool)
    has_bid[bids.item, bids.supplier] = True
    rows = pd.DataFrame({"Supplier": auction.suppliers})
    rows["Items bid"] = has_bid.sum(axis=0)
    bar = st.column_config.ProgressColumn
    count = len(auction.items)
    config = {
        "Items bid": bar(min_value=0, max_value=count, format=f"%,d of {count:,}", color="gray")
    }
    number = st.column_config.NumberColumn
    if pricing and offers:
        rows["Lowest on"] = (offers.over_lowest == 0).sum(axis=0)
        amounts, whole = zip(*supplier_totals(pricing).values(), strict=True)
        if rows["Items bid"].tolist() != list(whole):  # or a total would seem to cover them all
            rows["Offered in full"] = whole
        rows["total"] = amounts
        title = f"Total ({pricing.currency})" if pricing.currency else "Total"
        about = "For the items that it offers in full, after your edits and at your rates."
        config["total"] = number(title, format=f"%,.{pricing.decimals}f", help=about)
    printed = [total for total in reading.report.totals if total.printed is not None]
    if printed:
        in_file = pd.DataFrame(
            {
                "Supplier": [total.supplier for total in printed],
                "Check": [verdict(total) for total in printed],
                "Printed in the file": [total.printed for total in printed],
                "Same lines, added up": [total.computed for total in printed],
                "It covers": [_covers(total, pricing) for total in printed],
            }
        )
        rows = rows.merge(in_file, how="left", on="Supplier")
        about = "The lines that the printed total covers, as quoted and before your edits."
        config["Printed in the file"] = number(format="%,.2f")
        config["Same lines, added up"] = number(format="%,.2f", help=about)
        if all(total.agrees for total in printed):
            del rows["Same lines, added up"]
    st.markdown("**Suppliers and their totals**")
    height = fitted(len(rows), 15)
    st.dataframe(rows, hide_index=True, column_config=config, height=height, placeholder="")


def _covers(total: SupplierTotal, pricing: Pricing | None) -> str:
    foreign = total.currency not in ("", pricing and pricing.currency)
    facts = (
        total.covers,
        foreign and f"in {total.currency}",
        total.row and f"row {total.row}",
    )
    return ", ".join(str(fact) for fact in facts if fact)


def items(pricing: Pricing, offers: Coverage) -> None:
    auction = pricing.auction
    shown, lowest = auction.items[:_MOST_ROWS], offers.over_lowest[:_MOST_ROWS] == 0
    names = np.array(auction.suppliers, dtype=object)
    columns = {
        "Item": [item_label(item) for item in shown],
        "Lowest bidder": [", ".join(names[own]) for own in lowest],
        "lowest": offers.lowest[:_MOST_ROWS].tolist(),
        "Quantity": [item.quantity for item in shown],
        "Unit": [item.unit for item in shown],
        "Bids": pricing.has_bid[:_MOST_ROWS].sum(axis=1).tolist(),
        "Category": [item.category for item in shown],
        "Baseline price": [item.baseline_price for item in shown],
        "Incumbent": [item.incumbent for item in shown],
    }
    rows = pd.DataFrame({title: values for title, values in columns.items() if any(values)})
    number = st.column_config.NumberColumn
    title = f"Lowest unit price{f' ({pricing.currency})' * bool(pricing.currency)}"
    config = {
        "Item": tables.fitted_text("Item", rows["Item"]),
        "Quantity": number(format="localized"),
        "lowest": number(title, format=price_format(offers.lowest)),
        "Baseline price": number(format=price_format(np.array(columns["Baseline price"], float))),
    }
    cut = f": the first {len(shown):,} of {len(auction.items):,}" * (
        len(shown) < len(auction.items)
    )
    st.markdown(f"**Items**{cut}")
    st.dataframe(rows, hide_index=True, column_config=config, placeholder="")


def show(reading: Reading, pricing: Pricing | None) -> None:
    offers = coverage(pricing) if pricing else None
    if pricing and offers:
        price_map.show(pricing, offers)
    totals(reading, pricing, offers)
    if pricing and offers:
        items(pricing, offers)
