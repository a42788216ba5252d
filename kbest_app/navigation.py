"""The pages, in the order that a buyer meets them."""

import streamlit as st

from kbest_app.locations import PAGES

_PAGES = {
    "bids": ("Bids", "upload_file"),
    "explore": ("Explore", "search"),
    "menu": ("Menu", "view_agenda"),
    "rules": ("Rules", "rule"),
    "tradeoffs": ("Trade-offs", "balance"),
    "suppliers": ("Suppliers", "groups"),
    "shortlist": ("Shortlist", "checklist"),
}
_NEXT = {
    "Explore": ("menu", "awards that really differ"),
    "Menu": ("rules", "what your rules cost"),
    "Rules": ("tradeoffs", "trade-offs"),
    "Trade-offs": ("suppliers", "whom you depend on"),
    "Suppliers": ("shortlist", "shortlist and export"),
}


def page(name: str) -> st.Page:
    """A page by the name of its file, for `st.page_link` and `st.switch_page`."""
    title, icon = _PAGES[name]
    return st.Page(
        PAGES / f"{name}.py", title=title, icon=f":material/{icon}:", default=name == "bids"
    )


def pages() -> list[st.Page]:
    return [page(name) for name in _PAGES]


def link_onward(title: str) -> None:
    """The step after the page with this title. Bids has a button of its own for that."""
    if title in _NEXT:
        name, what = _NEXT[title]
        arrow = ":material/arrow_forward:"
        st.page_link(page(name), label=f":primary[Next: {what}]", icon=arrow, icon_position="right")
