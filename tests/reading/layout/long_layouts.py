"""The made-up tender, with a row for each bid."""

LONG_LAYOUTS = {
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
    "one material at two plants": """
        Material,Plant,Vendor,Qty,Price
        Bolt,North,Alder,10,2.50
        Bolt,North,Birch,10,2.75
        Bolt,South,Alder,20,1.20
        Bolt,South,Birch,20,1.10""",
    "suppliers named within each row": """
        Item,Qty,Supplier 1,Price 1,Supplier 2,Price 2
        Bolt,10,Alder,2.50,Birch,2.75
        Nut,20,Birch,1.10,Alder,1.20""",
    "lanes with the parts of each rate": """
        LANEID,Weekly Volume,Carrier,Linehaul,Fuel,All-In Rate
        1,10,Alder,2.25,0.25,2.50
        1,10,Birch,2.35,0.40,2.75
        2,20,Alder,1.00,0.20,1.20
        2,20,Birch,1.00,0.10,1.10""",
    "our own headings over a row of units": """
        item,supplier,quantity,unit_price
        ,,-,$
        Bolt,Alder,10,2.50
        Bolt,Birch,10,2.75
        Nut,Alder,20,1.20
        Nut,Birch,20,1.10""",
    "a code on only the first row of its item": """
        Item,Description,Supplier,Qty,Unit Price
        B-1,Bolt,Alder,10,2.50
        ,Bolt,Birch,10,2.75
        N-1,Nut,Alder,20,1.20
        ,Nut,Birch,20,1.10""",
    "two quantities, of which the totals use one": """
        Item,Qty,Total Qty,Vendor,Price,Total
        Bolt,1,10,Alder,2.50,25
        Bolt,1,10,Birch,2.75,27.5
        Nut,2,20,Alder,1.20,24
        Nut,2,20,Birch,1.10,22""",
}
