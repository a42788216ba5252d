"""The made-up tender, with the suppliers side by side, or in parts of their own."""

WIDE_LAYOUTS = {
    "lanes, wide": """
        Origin City,Origin State,Dest City,Dest State,Miles,Volume,Alder,Birch
        Salem,OR,Reno,NV,530,10,2.50,2.75
        Salem,MA,Reno,NV,2900,20,1.20,1.10""",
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
    "prices alone, with terms under them": """
        Item,Alder,Birch
        Bolt,25,27.5
        Nut,24,22
        Warranty (months),12,24
        Minimum order,100,50
        Delivery days,3,4
        Bid as read,49,49.5""",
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
    "list and net prices for each supplier": """
        Item,Qty,Alder List Price,Alder Net Price,Birch List Price,Birch Net Price
        Bolt,10,5,2.50,3,2.75
        Nut,20,2,1.20,2,1.10""",
    "one supplier who quotes per hundred": """
        Item,Qty,Alder (per 100),Birch
        Bolt,10,250,2.75
        Nut,20,120,1.10""",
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
