"""Prices in words, for the Rules page and `kbest price`."""

from kbest_app.text.words import first_name, small_percent
from kbest_core.analysis.prices import Price, Prices
from kbest_core.analysis.prices.wishes import PricedWish
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing

WORKING = "working…"


def figure(price: Price, pricing: Pricing, *, working: bool = False) -> str:
    """The amount, or why there is none."""
    if price.amount is not None:
        return pricing.money(price.amount)
    return "impossible" if price.proven else WORKING if working else "not found in time"


def hedge(price: Price) -> str:
    """What goes before an amount in a sentence. An unproven one may be far above the truth."""
    return "" if price.proven else "no more than " if price.high == price.amount else "perhaps "


def doubt(price: Price, pricing: Pricing) -> str:
    """Where an unproven price may lie; nothing for a proven one."""
    if price.proven or not (price.low or price.high):
        return ""
    if price.high is None:
        return f"if possible, at least {pricing.money(price.low)}"
    if price.high == price.amount:
        return f"could be up to {pricing.money(price.high - price.low)} less"
    return f"between {pricing.money(price.low)} and {pricing.money(price.high)}"


def share_of(amount: float, base_cost: float | None) -> str:
    """An amount as a part of the base cost, in brackets, where that says something."""
    return f" ({small_percent(amount / base_cost)})" if amount and base_cost else ""


def against_now(priced: PricedWish, now: Prices | None, pricing: Pricing) -> str:
    """What adopting a wish would change, since its price includes that of the rules in force."""
    if now is None or not now.rules or now.bundle.amount is None:
        return ""
    if priced.price.amount is None or priced.base_cost is None:
        return ""
    extra = priced.base_cost + priced.price.amount - now.base_cost - now.bundle.amount
    about = "" if priced.price.proven and now.bundle.proven else "perhaps "
    if not round(extra, pricing.decimals):
        return f"{about}the same as now"
    return f"{about}{pricing.money(abs(extra))} {'more' if extra > 0 else 'less'} than now"


def base_sentence(prices: Prices, pricing: Pricing) -> str:
    """The best award under no rules, without a full stop."""
    first, money = first_name(pricing, prices.base_proven), pricing.money(prices.base_cost)
    costs = "has an evaluated cost of" if pricing.adjust_percent.any() else "costs"
    return f"With no rules, {first} {costs} {money}"


def headline(prices: Prices, pricing: Pricing, *, working: bool = False) -> str:
    """What the rules cost, in one sentence."""
    price, count, money = prices.bundle, len(prices.rules), pricing.money
    if not count:
        return base_sentence(prices, pricing) + "."
    rules, s = ("your rule", "s") if count == 1 else (f"your {counted(count, 'rule')}", "")
    if price.amount is None:
        base = base_sentence(prices, pricing)
        if price.proven:
            return f"No award can meet {rules}. {base}."
        if working:
            return f"Looking for an award that meets {rules}. {base}."
        return f"No award that meets {rules} was found in time, though one may exist. {base}."
    cost = "evaluated cost" if pricing.adjust_percent.any() else "cost"
    best = f"the lowest {cost}" + " found" * (not price.proven)
    if not price.amount:
        return f"{rules.capitalize()} add{s} nothing to {best}, {money(prices.base_cost)}."
    extra = money(price.amount) + share_of(price.amount, prices.base_cost)
    ends = f"from {money(prices.base_cost)} to {money(prices.base_cost + price.amount)}"
    return f"{rules.capitalize()} add{s} {extra}: {best} goes {ends}."


def proof(prices: Prices, pricing: Pricing) -> str:
    """How sure the bundle's price is."""
    price = prices.bundle
    if not prices.rules or price.impossible or not (price.proven or doubt(price, pricing)):
        return ""
    if price.proven:
        return "This price is proven."
    if price.high is None:
        return f"If there is such an award, it adds at least {pricing.money(price.low)}."
    verb = "" if price.high == price.amount else "is "
    return f"Not proven: the price {verb}{doubt(price, pricing)}."
