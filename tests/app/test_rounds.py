import pytest

from kbest_app.session import rounds
from kbest_app.text.advice import without_flags
from kbest_core.reading import Edit, Meaning, ReadOptions, Source, read

HEAD = "item,category,supplier,quantity,unit_price,best and final\n"
ROWS = "Bolt,Base,Alder,10,5,4\nBolt,Base,Birch,10,6,3\nPaint,Extras,Alder,1,9,8\n"
FIRST = [Source("one.csv", (HEAD + ROWS).encode())]
FINAL = ReadOptions(
    meanings=(Meaning(column=5, field="ignore"), Meaning(column=6, field="unit_price")),
    skip_sections=("Extras",),
)


def carried(text):
    new = [Source("two.csv", text.encode())]
    options = rounds.carried_options(FINAL, read(FIRST, FINAL).report, new)
    return read(new, options).auction.bids.unit_price.tolist(), rounds.choices_dropped(
        FINAL, options
    )


def test_choices_follow_a_sheet_with_the_same_header():
    assert carried(HEAD + ROWS.replace(",4", ",2")) == ([2, 3], False)


def test_choices_do_not_follow_another_layout():
    other = "item,category,supplier,quantity,unit_price,lead time\nBolt,Base,Alder,10,5,30\n"
    assert carried(other) == ([5], True)


def test_one_suppliers_meanings_do_not_spread_to_the_others():
    text = b"item,quantity,unit_price,lead_time\nBolt,10,5,4\n"
    files = [Source("Alder.csv", text), Source("Birch.csv", text.replace(b"5", b"6"))]
    options = ReadOptions(meanings=(Meaning(column=4, field="ignore", sheet="Alder.csv"),))
    assert rounds.carried_options(options, read(files, options).report, files) == options


def test_an_edit_never_overrides_a_new_price():
    edits = (Edit(item="Bolt", supplier="Alder", price=1), Edit(item="Bolt", supplier="Birch"))
    new = [Source("two.csv", (HEAD + ROWS.replace(",4", ",2")).encode())]
    assert rounds.carried_edits(FIRST, FINAL.changed(edits=edits), new, FINAL) == edits[1:]


def test_a_new_file_replaces_the_one_of_its_name():
    old, new = [Source("A.csv", b"1"), Source("b.csv", b"2")], [Source("a.csv", b"3")]
    assert [file.data for file in rounds.joined(old, new)] == [b"3", b"2"]


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("If so, add --answer layout=items_down.", "If so, change that under Sheet and columns."),
        (
            "Name it with --column item=HEADING, or give the right header with --header-row N.",
            "Name it, or give the right header under Sheet and columns.",
        ),
        ('Leave it out with --column "ignore=A b".', "Leave it out under Sheet and columns."),
        ('No row has "x", as --where has it. Try y.', 'No row has "x". Try y.'),
        ("Bolt--sheet metal -- 3", "Bolt--sheet metal -- 3"),
    ],
)
def test_a_page_names_no_command_line_option(message, shown):
    assert without_flags(message) == shown
