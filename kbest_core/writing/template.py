"""A workbook for a buyer to fill with bids."""

import io

import xlsxwriter

_COLUMNS = {
    "item": "Needed. The name or code of what you buy.",
    "supplier": "Needed. Who bids.",
    "quantity": "Units wanted of the item. The same in all of the item's rows.",
    "unit_price": "Needed. The price of one unit. Leave it blank for no bid.",
    "currency": "Such as USD or EUR. You set the exchange rates in kBest.",
    "min_quantity": "The price holds from this many units. Give each price tier its own row.",
    "capacity": "The most units that the supplier can deliver of the item.",
    "setup_cost": "Paid once if the supplier gets any of the item.",
    "description": "About the item.",
    "category": "A group of items, for rules.",
    "unit": "Such as box or kg.",
    "baseline_price": "What one unit costs you today, to show the saving.",
    "incumbent": "Who supplies the item today.",
    "delivery_probability": "The chance that the supplier delivers, such as 98%.",
    "lead_time_days": "Any further column of numbers can be used in rules and trade-offs.",
}
_EXAMPLES = (
    ("Example gloves", "Example supplier A", 500, 4.20, "USD"),
    ("Example gloves", "Example supplier A", 500, 3.90, "USD", 400),
    ("Example gloves", "Example supplier B", 500, 4.05, "USD"),
    ("Example helmets", "Example supplier A", 80, 18.00, "USD"),
    ("Example helmets", "Example supplier B", 80, 16.50, "USD"),
)
_STEPS = (
    "Replace the made-up rows on the first sheet with your bids: one row for each price.",
    "Leave blank, or delete, the columns that you do not need.",
)


def bid_template() -> bytes:
    """An XLSX file with a sheet of example bids, and a sheet that explains its columns."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        bids, notes = book.add_worksheet("Bids"), book.add_worksheet("How to fill it in")
        # As text, or a spreadsheet turns the code 007 into 7.
        bids.set_column(0, 1, 22, book.add_format({"num_format": "@"}))
        bids.set_column(2, len(_COLUMNS) - 1, 19)
        bids.freeze_panes(1, 0)
        bids.write_row(0, 0, list(_COLUMNS), bold)
        for row, example in enumerate(_EXAMPLES, 1):
            bids.write_row(row, 0, example)
        notes.set_column(0, 0, 22)
        notes.set_column(1, 1, 75)
        notes.write_column(0, 0, _STEPS)
        notes.write_row(3, 0, ("Column", "What it holds"), bold)
        for row, explained in enumerate(_COLUMNS.items(), 4):
            notes.write_row(row, 0, explained)
    return data.getvalue()
