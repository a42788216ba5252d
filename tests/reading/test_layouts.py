"""One made-up tender, laid out in the ways that buyers and their systems lay one out."""

import pytest

from kbest_core.model.errors import InputError
from tests.reading.helpers import answered, auction, lines, names, question, reading, tiers, warned

# 10 bolts and 20 nuts.
TENDER = {"Alder": [25, 24], "Birch": [27.5, 22]}

LAYOUTS = {
    "long, as an ERP writes it": """
        RFQ No,Vendor No,Vendor Name,Material,Short Text,RFQ Qty,OUn,Net Price,Per,Crcy,Net Value
        6001,1001,Alder,B-1,Bolt,10,PC,250.00,100,EUR,25.00
        6001,1001,Alder,N-1,Nut,20,PC,1.20,1,EUR,24.00
        6002,1002,Birch,B-1,Bolt,10,PC,2.75,1,EUR,27.50
        6002,1002,Birch,N-1,Nut,20,PC,1.10,1,EUR,22.00""",
    "long, with a row counter": """
        #,Product,Bidder,Qty,Rate
        1,Bolt,Alder,10,2.50
        2,Bolt,Birch,10,2.75
        3,Nut,Alder,20,1.20
        4,Nut,Birch,20,1.10""",
    "long, each supplier with its own wording": """
        Line,Description,Supplier,Qty,Unit Price
        1,Hex bolt,Alder,10,2.50
        1,Bolt (zinc),Birch,10,2.75
        2,Hex nut,Alder,20,1.20
        2,Nut (zinc),Birch,20,1.10""",
    "long, each supplier with its own numbering": """
        Item,Description,Vendor,Qty,Unit Price
        1,Bolt,Alder,10,2.50
        2,Nut,Alder,20,1.20
        1,Nut,Birch,20,1.10
        2,Bolt,Birch,10,2.75""",
    "long, with totals only": """
        Item,Supplier,Qty,Line Total
        Bolt,Alder,10,25
        Bolt,Birch,10,27.5
        Nut,Alder,20,24
        Nut,Birch,20,22""",
    "long, where price is the total": """
        Item,Supplier,Qty,Price,Each
        Bolt,Alder,10,25,2.5
        Bolt,Birch,10,27.5,2.75
        Nut,Alder,20,24,1.2
        Nut,Birch,20,22,1.1""",
    "long, with list and net prices": """
        Item,Supplier,Qty,List Price,Discount %,Net Price,Amount
        Bolt,Alder,10,5,50,2.5,25
        Bolt,Birch,10,5.5,50,2.75,27.5
        Nut,Alder,20,2.4,50,1.2,24
        Nut,Birch,20,2.2,50,1.1,22""",
    "long, with a quantity that only arithmetic finds": """
        Item,Supplier,Amount,Unit Price,Total
        Bolt,Alder,10,2.5,25
        Bolt,Birch,10,2.75,27.5
        Nut,Alder,20,1.2,24
        Nut,Birch,20,1.1,22""",
    "long, with no quantity but both prices": """
        Item,Supplier,Unit Price,Total
        Bolt,Alder,2.5,25
        Bolt,Birch,2.75,27.5
        Nut,Alder,1.2,24
        Nut,Birch,1.1,22""",
    "long, with each bidder's grand total on every row": """
        Item,Bidder,Qty,Unit Price,Bid Total,Rank
        Bolt,Alder,10,2.5,49,1
        Bolt,Birch,10,2.75,49.5,2
        Nut,Alder,20,1.2,49,1
        Nut,Birch,20,1.1,49.5,2""",
    "long, under a row for each item": """
        Item,Qty,Bidder,Unit Price
        Bolt,10,,
        ,,Alder,2.50
        ,,Birch,2.75
        Nut,20,,
        ,,Alder,1.20
        ,,Birch,1.10""",
    "long, as a pivot table by supplier": """
        Supplier,Item,Qty,Unit Price,Total
        Alder,Bolt,10,2.50,25
        ,Nut,20,1.20,24
        Alder Total,,30,3.70,49
        Birch,Bolt,10,2.75,27.5
        ,Nut,20,1.10,22
        Birch Total,,30,3.85,49.5
        Grand Total,,60,7.55,98.5""",
    "long, with a total for each supplier": """
        Item,Supplier,Qty,Unit Price,Total
        Bolt,Alder,10,2.50,25
        Nut,Alder,20,1.20,24
        Total,Alder,,,49
        Bolt,Birch,10,2.75,27.5
        Nut,Birch,20,1.10,22
        Total,Birch,,,49.5""",
    "long, with titles, units and notes": """
        Supplier comparison
        Project:,Fasteners,Buyer:,J. Doe

        Item,Supplier,Quantity,Unit price
        ,,[pcs],[EUR]
        Bolt,Alder,10,2.50
        Bolt,Birch,10,2.75
        Nut,Alder,20,1.20
        Nut,Birch,20,1.10

        Prices exclude VAT, freight, packing, and insurance
        Printed 2024-03-01""",
    "long, with its header on every page": """
        Item,Supplier,Qty,Price
        Bolt,Alder,10,2.50
        Bolt,Birch,10,2.75
        Page 1 of 2
        Item,Supplier,Qty,Price
        Nut,Alder,20,1.20
        Nut,Birch,20,1.10""",
    "long, with a heading split over two rows": """
        ,,,Unit,Total
        Item,Bidder,Qty,Price,Price
        Bolt,Alder,10,2.5,25
        Bolt,Birch,10,2.75,27.5
        Nut,Alder,20,1.2,24
        Nut,Birch,20,1.1,22""",
    "long, in German": """
        Pos.;Bezeichnung;Bieter;Menge;ME;EP (netto);GP (netto)
        1;Schraube;Alder;10;Stk;2,50;25,00
        1;Schraube;Birch;10;Stück;2,75;27,50
        2;Mutter;Alder;20;Stk;1,20;24,00
        2;Mutter;Birch;20;St;1,10;22,00""",
    "long, in French": """
        Désignation;Nom du fournisseur;Qté;P.U. HT;Montant HT
        Boulon;Alder;10;2,50 €;25,00 €
        Boulon;Birch;10;2,75 €;27,50 €
        Écrou;Alder;20;1,20 €;24,00 €
        Écrou;Birch;20;1,10 €;22,00 €""",
    "long, in Spanish": """
        Artículo;Proveedor;Cantidad;Precio unitario (sin IVA);Importe
        Perno;Alder;10;2,50;25
        Perno;Birch;10;2,75;27,5
        Tuerca;Alder;20;1,20;24
        Tuerca;Birch;20;1,10;22""",
    "long, in Portuguese": """
        Descrição;Fornecedor;Qtde.;Valor Unitário (R$)
        Parafuso;Alder;10;2,50
        Parafuso;Birch;10;2,75
        Porca;Alder;20;1,20
        Porca;Birch;20;1,10""",
    "lanes": """
        Origin,Destination,Annual Loads,Miles,Carrier,Rate
        Leeds,York,10,25,Alder,2.50
        Leeds,York,10,25,Birch,2.75
        York,Leeds,20,25,Alder,1.20
        York,Leeds,20,25,Birch,1.10""",
    "lanes, wide": """
        Origin City,Origin State,Dest City,Dest State,Miles,Volume,Alder,Birch
        Salem,OR,Reno,NV,530,10,2.50,2.75
        Salem,MA,Reno,NV,2900,20,1.20,1.10""",
    "one material at two plants": """
        Material,Plant,Vendor,Qty,Price
        Bolt,North,Alder,10,2.50
        Bolt,North,Birch,10,2.75
        Bolt,South,Alder,20,1.20
        Bolt,South,Birch,20,1.10""",
    "matrix": """
        Item,Qty,Alder,Birch
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""",
    "matrix with the buyer's own workings": """
        Item,Annual Forecast Qty,Weight (kg),Last Price,Alder,Birch,Lowest,Average,Winner,Saving %
        Bolt,10,0.1,3,2.50,2.75,2.50,2.63,Alder,17%
        Nut,20,0.2,1.5,1.20,1.10,1.10,1.15,Birch,27%
        Total,,,,49,49.5,47,,,
        Rank,,,,1,2,,,,
        Lead time,,,,5 days,2 weeks,,,,
        Payment terms,,,,Net 30,Net 60,,,,""",
    "matrix with the chosen supplier and price": """
        Item,Qty,Alder,Birch,Supplier,Price,Total
        Bolt,10,2.50,2.75,Alder,2.50,25
        Nut,20,1.20,1.10,Birch,1.10,22""",
    "matrix under a spanning heading": """
        Item,Qty,Unit price,
        ,,Alder,Birch
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""",
    "matrix under a heading for suppliers": """
        Item,Qty,Suppliers,
        ,,Alder,Birch
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""",
    "matrix of totals": """
        ,,Total price,
        Item,Qty,Alder,Birch
        Bolt,10,25,27.5
        Nut,20,24,22""",
    "prices, then totals": """
        ,,Unit price,,Total,
        Item,Qty,Alder,Birch,Alder,Birch
        Bolt,10,2.50,2.75,25,27.5
        Nut,20,1.20,1.10,24,22""",
    "prices, then totals, under the same names": """
        Item,Qty,Alder,Birch,Alder,Birch
        Bolt,10,2.50,2.75,25,27.5
        Nut,20,1.20,1.10,24,22""",
    "a total after each name": """
        Item,Qty,Alder,Total,Birch,Total
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "a name over two columns": """
        Item,Qty,Alder,,Birch,
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "a name, and the name with total": """
        Item,Qty,Alder,Alder Total,Birch,Birch Total
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "names before the headings": """
        Item,Qty,Alder Unit Price,Alder Total,Alder Rank,Birch Unit Price,Birch Total,Best Price
        Bolt,10,2.50,25,1,2.75,27.5,2.50
        Nut,20,1.20,24,2,1.10,22,1.10""",
    "names after the headings": """
        sku,qty,price_Alder,price_Birch
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""",
    "names in brackets": """
        Item,Qty,Unit Price (Alder),Total (Alder),Unit Price (Birch),Total (Birch)
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "names on a line of the heading": """
        Item,Qty,"Alder\nUnit Price","Birch\nUnit Price"
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""".replace("\n        ", "\n"),
    "blocks, with the item headings on top": """
        Item,Qty,Alder,,Birch,
        ,,Unit Price,Total,Unit Price,Total
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "blocks of unit and total": """
        No.,Description,Est. Qty,Unit,Alder,,Birch,
        ,,,,Unit,Total,Unit,Total
        1,Bolt,10,EA,2.50,25,2.75,27.5
        2,Nut,20,EA,1.20,24,1.10,22""",
    "blocks, with ranks and addresses above": """
        Bid opening,,Bidder No. 1,,Bidder No. 2,
        ,,Alder,,Birch,
        ,,12 Mill Road,,9 High Street,
        ,,Leeds,,York,
        Bid bond,,Yes,,Yes,
        Item,Qty,Unit Price,Amount,Unit Price,Amount
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22
        ,,Total,49,Total,49.5""",
    "blocks, with the name over the second column": """
        ,,,Alder,,Birch
        Item,Qty,Unit Price,Total,Unit Price,Total
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "blocks, with the name over every column": """
        ,,Alder,Alder,Birch,Birch
        Item,Qty,Price,Total,Price,Total
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "blocks, with the names below": """
        Item,Qty,Unit Price,Total,Unit Price,Total
        ,,Alder,,Birch,
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "blocks that each hold the quantity": """
        ,,Alder,,,Birch,
        Item,Qty,Rate,Amount,Qty,Rate,Amount
        Bolt,10,2.50,25,10,2.75,27.5
        Nut,20,1.20,24,20,1.10,22""",
    "blocks, with an average and a lowest": """
        ,,Alder,,Birch,,Average,,Low Bid,
        Item,Qty,Price,Total,Price,Total,Price,Total,Price,Total
        Bolt,10,2.50,25,2.75,27.5,2.625,26.25,2.5,25
        Nut,20,1.20,24,1.10,22,1.15,23,1.1,22""",
    "blocks headed in an unknown language": """
        ,,Alder,,Birch,
        Item,Qty,Cena,Wartość,Cena,Wartość
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22""",
    "blocks with tax under them": """
        ;;;Alder;;Birch;
        Pos;Leistung;Menge;EP;GP;EP;GP
        1;Schraube;10;2,50;25,00;2,75;27,50
        2;Mutter;20;1,20;24,00;1,10;22,00
        ;Summe netto;;;49,00;;49,50
        ;MwSt. 19 %;;;9,31;;9,41
        ;Summe brutto;;;58,31;;58,91""",
    "blocks with a total that has no label": """
        ,,Alder,,Birch,
        Item,Qty,Price,Total,Price,Total
        Bolt,10,2.50,25,2.75,27.5
        Nut,20,1.20,24,1.10,22
        ,30,,49,,49.5""",
    "bidders continued in a second table": """
        ,,Estimate,,Alder,
        Item,Qty,Price,Total,Price,Total
        Bolt,10,3,30,2.50,25
        Nut,20,1,20,1.20,24

        ,,Birch,,,
        Item,Qty,Price,Total,Price,Total
        Bolt,10,2.75,27.5,,
        Nut,20,1.10,22,,""",
    "a summary before the bids": """
        Bidder,Total,Rank
        Alder,49,1
        Birch,49.5,2

        Item,Qty,Alder,Birch
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""",
    "a summary after the bids": """
        Item,Qty,Alder,Birch
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10

        Section,,Alder,Birch
        Fasteners,,49,49.5""",
    "a table for each supplier": """
        Supplier: Alder
        Item,Qty,Unit Price
        Bolt,10,2.50
        Nut,20,1.20

        Supplier: Birch
        Item,Qty,Unit Price
        Bolt,10,2.75
        Nut,20,1.10""",
    "a section for each supplier": """
        Item,Qty,Unit Price,Total
        Vendor: Alder,,,
        Bolt,10,2.50,25
        Nut,20,1.20,24
        Subtotal,,,49
        Vendor: Birch,,,
        Bolt,10,2.75,27.5
        Nut,20,1.10,22
        Subtotal,,,49.5""",
    "suppliers named within each row": """
        Item,Qty,Supplier 1,Price 1,Supplier 2,Price 2
        Bolt,10,Alder,2.50,Birch,2.75
        Nut,20,Birch,1.10,Alder,1.20""",
    "suppliers down, items across": """
        Supplier,Bolt,Nut
        Quantity,10,20
        Alder,2.50,1.20
        Birch,2.75,1.10""",
    "suppliers down, with their totals": """
        Supplier,Bolt,Nut,Total
        Alder,25,24,49
        Birch,27.5,22,49.5""",
    "prices alone": """
        ,Alder,Birch
        Bolt,25,27.5
        Nut,24,22
        Total,49,49.5""",
    "lump sums with only an extension": """
        ,,,,Alder,,Birch,
        No,Description,Qty,Unit,Unit Price,Total,Unit Price,Total
        1,Set-up,,LS,,25,Lump Sum,27.5
        2,Nut,20,EA,1.20,24,1.10,22
        ,Total,,,,49,,49.5""",
    "names in a labelled row above a header with blanks": """
        Vendor,,Alder,Birch
        Contact,,Ann Lee,Bo Ek
        Item,Qty,,
        Bolt,10,2.50,2.75
        Nut,20,1.20,1.10""",
    "blocks in reverse order": """
        ,Birch,,Alder,,
        Total,Unit Price,Total,Unit Price,Qty,Item
        27.5,2.75,25,2.50,10,Bolt
        22,1.10,24,1.20,20,Nut""",
    "lanes with the parts of each rate": """
        LANEID,Weekly Volume,Carrier,Linehaul,Fuel,All-In Rate
        1,10,Alder,2.25,0.25,2.50
        1,10,Birch,2.35,0.40,2.75
        2,20,Alder,1.00,0.20,1.20
        2,20,Birch,1.00,0.10,1.10""",
    "prices alone, with terms under them": """
        Item,Alder,Birch
        Bolt,25,27.5
        Nut,24,22
        Warranty (months),12,24
        Minimum order,100,50
        Delivery days,3,4
        Bid as read,49,49.5""",
    "our own headings over a row of units": """
        item,supplier,quantity,unit_price
        ,,-,$
        Bolt,Alder,10,2.50
        Bolt,Birch,10,2.75
        Nut,Alder,20,1.20
        Nut,Birch,20,1.10""",
    "a failed formula beside a tax rate and a bid bond": """
        Item,Qty,Alder,,Birch,,Cedar,
        ,,Unit Price,Total,Unit Price,Total,Unit Price,Total
        Bolt,10,2.50,25,2.75,27.5,No bid,#VALUE!
        (zinc plated),,,,,,,
        Nut,20,1.20,24,1.10,22,,0
        Sales Tax,8.5%,,4.17,,4.21,,
        Bid bond,Yes,5%,,Yes,,,""",
    "numbered sections with their sums": """
        Pos;Kurztext;Menge;ME;Alder EP;Alder GP;Birch EP;Birch GP
        01;Schrauben;;;;25,00;;27,50
        01.01;M4;10,000;Stk;2,50;25,00;2,75;27,50
        02;Muttern;;;;24,00;;22,00
        02.01;M5;20,000;Stk;1,20;24,00;1,10;22,00""",
    "a base bid and an alternate": """
        Description,Alder,Birch
        Bid Bond,Yes,Yes
        Base Bid,25,27.5
        Alternate 1,24,22
        Total,49,49.5""",
    "a base bid and an alternate, suppliers down": """
        Bidder,Bid Bond,Base Bid,Alternate 1,Total
        Alder,Yes,25,24,49
        Birch,Yes,27.5,22,49.5""",
    "a code on only the first row of its item": """
        Item,Description,Supplier,Qty,Unit Price
        B-1,Bolt,Alder,10,2.50
        ,Bolt,Birch,10,2.75
        N-1,Nut,Alder,20,1.20
        ,Nut,Birch,20,1.10""",
    "list and net prices for each supplier": """
        Item,Qty,Alder List Price,Alder Net Price,Birch List Price,Birch Net Price
        Bolt,10,5,2.50,3,2.75
        Nut,20,2,1.20,2,1.10""",
    "one supplier who quotes per hundred": """
        Item,Qty,Alder (per 100),Birch
        Bolt,10,250,2.75
        Nut,20,120,1.10""",
    "two quantities, of which the totals use one": """
        Item,Qty,Total Qty,Vendor,Price,Total
        Bolt,1,10,Alder,2.50,25
        Bolt,1,10,Birch,2.75,27.5
        Nut,2,20,Alder,1.20,24
        Nut,2,20,Birch,1.10,22""",
    "workings under the total": """
        Item,Alder,Birch
        Bolt,25,27.5
        Nut,24,22
        Total,49,49.5
        Items won,1,1
        Share of spend,53%,47%""",
    "units and signs in the cells": """
        Item,Qty,Alder,Birch
        Bolt,10 pcs,$2.50/ea,USD 275 per 100
        Nut,20 kg,$1.20/kg,1.10 USD""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_tender(layout):
    found = reading(LAYOUTS[layout])
    assert lines(found.auction) == TENDER
    assert all(total.agrees is not False for total in found.report.totals)


def test_lanes_are_named_by_both_ends():
    assert names(auction(LAYOUTS["lanes"])) == ["Leeds → York", "York → Leeds"]
    assert names(auction(LAYOUTS["lanes, wide"]))[0] == "Salem, OR → Reno, NV"


def test_a_name_is_qualified_only_by_what_tells_it_apart():
    assert names(auction(LAYOUTS["one material at two plants"])) == ["Bolt (North)", "Bolt (South)"]
    found = auction("""
        Line,Code,Description,Qty,Alder,Birch
        1,PX-1,Pipe,5,1,2
        2,PX-2,Valve small,5,1,2
        3,PX-2,Valve large,5,1,2
        4,PX-1,Pipe,9,1,2
        5,PX-3,Tee,9,1,2""")
    assert names(found) == [
        "PX-1 Pipe (line 1)",
        "PX-2 Valve small",
        "PX-2 Valve large",
        "PX-1 Pipe (line 4)",
        "PX-3",
    ]
    assert found.items[4].description == "Tee"


@pytest.mark.parametrize(
    "firms",
    [
        ("Total Energies", "Best Buy"),
        ("Price Brothers", "Budget Office Supply"),
        ("Supplier A", "Supplier B"),
        ("Vendor 1", "Vendor 2"),
        ("3M", "Day & Night Ltd"),
        ("Müller GmbH & Co. KG", "Service Co"),
        ("A", "B"),
        ("Quality Fasteners", "Stock Building Supply"),
        ("Discount Tire", "Volume Traders"),
    ],
)
def test_firms_whose_names_hold_heading_words_stay_suppliers(firms):
    found = auction(f"Item,Qty,Alder,{firms[0]},{firms[1]}\nBolt,10,2.5,2.6,2.4\nNut,20,1,1.3,1.2")
    assert lines(found) == {"Alder": [25, 20], firms[0]: [26, 26], firms[1]: [24, 24]}


@pytest.mark.parametrize("name", ["Total Station", "Freight", "Delivery", "Tax", "Sub base"])
def test_items_whose_names_hold_total_words_stay_items(name):
    found = auction(f"Item,Qty,Alder,Birch\nBolt,10,2.5,2.75\n{name},20,1.2,1.1")
    assert lines(found) == TENDER


@pytest.mark.parametrize(
    "text",
    [
        "Item,Supplier,Qty,1-99,100-499,500+\nBolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        "Item,Supplier,Qty,1,100,500\nBolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        "Item,Vendor,Qty,Price 1+,Price 100+,Price 500+\n"
        "Bolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        "Item,Vendor,Qty,Price,,\n,,,1+,100+,500+\nBolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        ",,Alder,,,Birch,,\nItem,Qty,1+,100+,500+,1+,100+,500+\nBolt,600,3,2.5,2,2.8,,2.1",
        "Item,Qty,Alder,,,Birch,,\n,,1+,100+,500+,1+,100+,500+\nBolt,600,3,2.5,2,2.8,,2.1",
        "Item,Qty,Alder 1+,Alder 100+,Alder 500+,Birch 1+,Birch 500+\nBolt,600,3,2.5,2,2.8,2.1",
        "Item,Qty,Break,Alder,Birch\nBolt,600,1,3,2.8\n,,100,2.5,\n,,500,2,2.1",
        "Item,Vendor,Qty,Price Break,Price\nBolt,Alder,600,1-99,3\n,,,100-499,2.5\n,,,500+,2\n"
        ",Birch,,1-499,2.8\n,,,500+,2.1",
        "Item,Vendor,Qty,Qty 1,Price 1,Qty 2,Price 2,Qty 3,Price 3\n"
        "Bolt,Alder,600,1,3,100,2.5,500,2\nBolt,Birch,600,1,2.8,500,2.1,,",
    ],
)
def test_price_breaks(text):
    found = auction(text)
    assert [row[1:] for row in tiers(found)] == [
        ("Alder", 1, 3),
        ("Alder", 100, 2.5),
        ("Alder", 500, 2),
        ("Birch", 1, 2.8),
        ("Birch", 500, 2.1),
    ]
    assert found.items[0].quantity == 600
    assert (found.bids.capacity > 600).all()


def test_columns_of_shares_hold_totals_where_they_grow_with_the_share():
    bids = auction("Item,Supplier,50%,100%\nPanel,North,480,1000\nPanel,South,500,990").bids
    assert bids.share.tolist() == [0.5, 1, 0.5, 1]
    assert bids.total_price.tolist() == [480, 1000, 500, 990]
    bids = auction("Item,Supplier,Qty,50%,100%\nPanel,North,10,48,47").bids
    assert bids.unit_price.tolist() == [48, 47]


def test_each_block_keeps_its_own_measures_and_terms():
    found = auction("""
        ,,,Alder,,,Birch,
        Item,Qty,Lead time,Price,MOQ,Lead time,Price,MOQ
        Bolt,10,5,2.50,1,12,2.75,5""")
    assert found.bids.measures["Lead time"].tolist() == [5, 12]
    assert found.bids.min_quantity.tolist() == [1, 5]
    found = auction(
        "Item,Qty,Alder Price,Alder Lead Time,Birch Price,Birch Lead Time\nBolt,9,2,5,3,7"
    )
    assert found.bids.measures["Lead Time"].tolist() == [5, 7]


@pytest.mark.parametrize(
    "heading", ["Engineer's Estimate", "City Estimate", "Budget", "Target Price", "Kostenschätzung"]
)
def test_an_estimate_is_the_baseline(heading):
    found = auction(f"Item,Qty,{heading},Alder,Birch\nBolt,10,3,2.5,2.75\nNut,20,1,1.2,1.1")
    assert lines(found) == TENDER
    assert [item.baseline_price for item in found.items] == [3, 1]


def test_a_budget_for_whole_lines_becomes_a_price_per_unit():
    found = auction("Item,Qty,Budget,Alder,Birch\nBolt,10,30,2.5,2.75\nNut,20,20,1.2,1.1")
    assert [item.baseline_price for item in found.items] == [3, 1]
    assert warned(found, "baseline", "divided")


def test_a_firm_named_like_a_budget_can_be_a_supplier():
    text = "Item,Qty,Budget,Alder\nCar,10,30,31"
    found = reading(text)
    (warning,) = found.auction.warnings
    assert "Budget" in warning
    assert "--answer doubtful=suppliers" in found.report.advised(warning)
    assert auction(text, answers={"doubtful": "suppliers"}).suppliers == ("Alder", "Budget")


def test_sections_become_categories_and_can_be_left_out():
    text = """
        Item,Qty,Alder,Birch
        Base bid,,,
        Bolt,10,2.5,2.75
        Nut,20,1.2,1.1
        Subtotal,,49,49.5
        Alternate 1,,,
        Bolt,4,3,3.5
        Subtotal,,12,14"""
    found = reading(text)
    assert names(found.auction) == ["Bolt (Base bid)", "Nut", "Bolt (Alternate 1)"]
    assert [(s.name, s.items) for s in found.report.sections] == [
        ("Base bid", 2),
        ("Alternate 1", 1),
    ]
    found = reading(text, skip_sections=["alternate 1"])
    assert lines(found.auction) == TENDER
    assert names(found.auction) == ["Bolt (Base bid)", "Nut"]
    assert found.report.sections[1].skipped
    assert warned(found.auction, "Alternate 1")
    with pytest.raises(InputError, match='Did you mean "Alternate 1"'):
        reading(text, skip_sections=["Alternat 2"])


def test_titles_of_stacked_tables_are_sections():
    found = auction("""
        Schedule A
        Item,Qty,Alder,Birch
        Bolt,10,2.5,2.75

        Schedule B
        Item,Qty,Alder,Birch
        Bolt,20,1.2,1.1""")
    assert lines(found) == TENDER
    assert [item.category for item in found.items] == ["Schedule A", "Schedule B"]


def test_a_row_that_sums_others_is_no_item_whatever_its_label():
    found = auction("Item,Alder,Birch\nBolt,1.5,2\nNut,4,3.25\nPin,7,6\nAll hardware,12.5,11.25")
    assert names(found) == ["Bolt", "Nut", "Pin"]
    assert warned(found, "All hardware")


def test_a_charge_on_the_whole_order_is_left_out_in_plain_sight():
    found = auction("Item,Qty,Alder,Birch\nBolt,10,2.5,2.75\nNut,20,1.2,1.1\nFreight,,15,0")
    assert lines(found) == TENDER
    assert warned(found, "Freight", "no cost")


def test_an_item_that_a_long_form_lists_twice_is_bought_twice():
    rows = [f"P{n},{firm},5,{n + 1}" for n in range(9) for firm in ("Alder", "Birch")]
    found = auction(
        "\n".join(["Pay Item,Bidder,Qty,Unit Price", *rows, "P0,Alder,7,2", "P0,Birch,7,3"])
    )
    assert names(found)[::9] == ["P0 (quantity 5)", "P0 (quantity 7)"]
    assert warned(found, "more than once", "P0")


def test_bidders_known_by_number_take_their_names_from_a_list():
    found = reading("""
        Item,Qty,00417 (Unit Price),00952 (Unit Price)
        Bolt,10,2.5,2.75
        Nut,20,1.2,1.1

        Bidder Number,Bidder Name,Bidder Amount
        00417,Alder,49.00
        00952,Birch,50.50""")
    assert lines(found.auction) == TENDER
    assert [(t.printed, t.agrees) for t in found.report.totals] == [(49, True), (50.5, False)]


def test_a_stray_column_of_numbers_is_asked_about():
    text = "Item,Boxes,Alder,Birch\nBolt,10,2.5,2.75\nNut,20,1.2,1.1"
    assert lines(answered(text, "--column quantity=Boxes")) == TENDER


def test_a_lowest_price_under_any_heading_is_asked_about():
    rows = "A,1,2,1\nB,4,3,3\nC,5,7,5\nD,9,8,8"
    assert "lowest" in question(f"Item,Alder,Birch,Our pick\n{rows}").question
    found = answered(f"Item,Alder,Birch,Our pick\n{rows}", '--column "ignore=Our pick"')
    assert found.suppliers == ("Alder", "Birch")


def test_a_block_with_no_name_is_never_given_to_its_neighbour():
    text = """
        ,,Alder,,,,Birch,
        Item,Qty,Price,Total,Price,Total,Price,Total
        Bolt,10,2.5,25,2,20,2.75,27.5
        Nut,20,1.2,24,1.5,30,1.1,22"""
    assert "column E" in question(text).question
    assert lines(answered(text, "--column ignore=E")) == TENDER


def test_an_unknown_supplier_column_is_asked_about():
    text = LAYOUTS["long, with a row counter"].replace("Bidder", "Who")
    assert lines(answered(text, "--column supplier=Who")) == TENDER


def test_suppliers_as_bare_section_headings_are_asked_about():
    text = "Item,Qty,Price\nAlder,,\nBolt,10,2.5\nNut,20,1.2\nBirch,,\nBolt,10,2.75\nNut,20,1.1"
    assert lines(answered(text, "--answer supplier=sections")) == TENDER


def test_a_matrix_can_be_turned_by_hand():
    text = ",Bolt,Nut\nAlder,25,24\nBirch,27.5,22"
    assert auction(text).suppliers == ("Bolt", "Nut")
    assert lines(auction(text, answers={"layout": "suppliers_down"})) == TENDER
    assert auction(",Bolt,Nut\nAlder Ltd,25,24\nBirch Inc.,27.5,22").suppliers[0] == "Alder Ltd"


@pytest.mark.parametrize("header", ["Alder,Birch,Cedar", "Alder Price,Birch Price,Cedar Price"])
@pytest.mark.parametrize(
    "cells", [("call", "see note", "2"), ("4 (other brand)", "2.2 see note 1", "")]
)
def test_a_supplier_who_answers_in_words_is_not_dropped(header, cells):
    rows = [f"P{n},10,2.5,{cell},3" for n, cell in enumerate(cells)]
    assert "Birch for P0" in question("\n".join([f"Item,Qty,{header}", *rows])).question


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Lane,Loads,Miles,Carrier,Rate per Mile\nA,10,500,X,2.1", "Miles"),
        ("Item,Vendor,Qty,UOM,Price per kg\nA,X,5,ton,2.1", "UOM"),
        ("Item,Vendor,Qty,UOM,Price,Price UOM\nA,X,5000,kg,20,t", "per t for a quantity in kg"),
        ("name,age,height\nAnn,30,170\nBob,40,180", "No column for a price"),
    ],
)
def test_a_number_that_is_not_the_price_of_one_unit_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        auction(text)


@pytest.mark.parametrize("heading", ["Discount %", "Freight", "Pack Size"])
def test_a_column_that_may_change_the_price_is_pointed_out(heading):
    found = auction(f"Item,Vendor,Qty,Price,{heading}\nA,X,500,20,5\nA,Y,500,11,50")
    assert warned(found, heading, "not applied")


def test_a_supplier_with_no_bid_on_the_first_page_is_read_on_the_second():
    found = auction("Item,Qty,X,Y,Z\nA,10,2.5,,3\n\nItem,Qty,X,Y,Z\nB,10,2,1,3")
    assert lines(found) == {"X": [25, 20], "Y": [None, 10], "Z": [30, 30]}


def test_a_low_bidder_is_a_supplier_unless_it_copies_the_others():
    text = ",Low Bidder,2nd Bidder,3rd Bidder\nItem,Price,Price,Price\nA,{},4,7\nB,{},4,3"
    assert len(auction(text.format(5, 1)).suppliers) == 3
    assert auction(text.format(4, 3)).suppliers == ("2nd Bidder", "3rd Bidder")


def test_parts_of_a_price_are_not_taken_for_suppliers():
    text = "Item,Qty,Alder Goods,Alder Labor,Birch Goods,Birch Labor\nA,5,50,40,55,45"
    assert "unit price of Alder" in question(text).question


def test_two_quantities_that_nothing_settles_are_a_question():
    text = "Item,Qty,Total Qty,Alder,Birch\nBolt,1,10,2.5,2.75\nNut,2,20,1.2,1.1"
    assert lines(answered(text, '--column "quantity=Total Qty"')) == TENDER


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Item,Qty (000s),Alder,Birch\nA,5,50,60", "unscaled"),
        ("Item,X,Y\nA,5,6\nB,1,2\nTotal,6,8\nMark,3,4", "under the total"),
        ("Item,Qty,Supplier,Price,Alder,Birch\nA,2,Oldco,5,4.5,4.8", "looks like prices"),
        ("Item,Description,Vendor,Price\nA,Bolt,X,5\n,Other make,X,4\nA,Bolt,Y,6", "no item code"),
    ],
)
def test_what_may_be_misread_is_kept_in_sight(text, word):
    assert warned(auction(text), word)


def test_unused_blocks_of_a_form_are_passed_over():
    found = auction(",,Alder,,0,,0,\nItem,Qty,Price,Total,Price,Total,Price,Total\nA,2,5,10,,0,,0")
    assert (lines(found), found.warnings) == ({"Alder": [10]}, ())
