"""The words of bid sheets, in English, German, French, Spanish and Portuguese.

Phrases are written without accents or punctuation. Within a list, the earlier is the surer.
"""


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(" ".join(phrase.split()) for phrase in text.split(",") if phrase.strip())


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# "price" is a unit price or a line total; arithmetic settles which.
_HEADINGS = {
    "item": """item, item code, item id, sku, part no, part, material, material no, material code,
        material id, product code, product id, product no, article, article no, artikel, artikel no,
        artikelnummer, artikelnr, art no, materialnummer, materialnr, sachnummer, teilenummer,
        articulo, codigo, cod, code article, codigo articulo, codigo item, codigo produto, lane,
        lane id, lane no, lane name, route, pay item, pay item no, bid item, bid code, item no,
        stock no, stock code, commodity code, part id, part code, pn, p n, product, produkt,
        produit, producto, produto, artigo, items, parts, products, materials, component, service,
        reference, references, referencia, ref, refs, ref no, code, mpn, manufacturer part no,
        mfr part no, catalog no, spec no, relation, strecke, ruta, rota, trajet, teil, insumo,
        matnr, codice, articolo, designator, designators, reference designator""",
    "line": """line, line no, line item, line item no, ln, ln no, line id, pos, position, pos no,
        posnr, positionsnummer, oz, ordnungszahl, lfd no, no, s no, sl no, sr no, serial no, seq,
        sequence, row, ligne, no ligne, poste, no prix, linea, partida, renglon, linha, id,
        ebelp""",
    "description": """description, item description, item name, product name, product description,
        material description, part name, part description, bid item description, line description,
        desc, item desc, descr, short text, description work, work description, work item,
        bezeichnung, artikelbezeichnung, beschreibung, kurztext, leistung, leistungsbeschreibung,
        materialkurztext, benennung, designation, libelle, intitule, prestation, descripcion,
        concepto, denominacion, descricao, designacao, discriminacao, especificacao, particulars,
        goods, work, task, scope, title, specification, details, name, pay item description,
        sh text, txz 01, descrizione, omschrijving""",
    "supplier": """supplier, supplier name, vendor name, bidder name, contractor name, carrier name,
        vendor, bidder, tenderer, contractor, carrier, offeror, proposer, respondent, seller,
        distributor, provider, participant, suppliers, vendors, bidders, carriers, lieferant,
        lieferantenname, bieter, anbieter, spediteur, fournisseur, nom fournisseur, soumissionnaire,
        candidat, prestataire, transporteur, proveedor, nombre proveedor, licitador, licitante,
        oferente, transportista, fornecedor, nome fornecedor, concorrente, proponente,
        transportadora, company name, company, organization name, organisation name, organization,
        organisation, business name, firm, firma, unternehmen, entreprise, societe, empresa,
        razon social, razao social, raison sociale, subcontractor, forwarder, freight forwarder,
        haulier, dealer, responder, contratista, fornitore, leverancier, party name, name 1,
        name supplier, name bidder, name vendor, name firm, quoted by, supplier id, supplier no,
        supplier code, vendor id, vendor no, vendor code, bidder id, bidder no, carrier id, scac,
        kreditor, lieferantennummer, lieferanten no, lifnr""",
    "quantity": """quantity, qty, quantities, qnty, quant, quan, qt, menge, anzahl, stuckzahl,
        quantite, quantites, qte, cantidad, cant, quantidade, qtd, qtde, estimated quantity,
        est quantity, est qty, estimated qty, approx quantity, approx qty, bid quantity, bid qty,
        order quantity, order qty, required quantity, quantity required, qty required,
        requested quantity, rfq qty, annual quantity, annual qty, total quantity, total qty, bedarf,
        jahresbedarf, bestellmenge, jahresmenge, gesamtmenge, annual volume, annual usage,
        annual demand, eau, no units, units required, units needed, how many, vordersatz, metrado,
        medicion, quantita, aantal""",
    "unit_price": """unit price, net unit price, unit net price, price per unit, price unit each,
        unit cost, cost per unit, unit rate, rate per unit, unit bid, unit bid price,
        bid unit price, price each, each price, cost each, price ea, price per each,
        price per piece, piece price, price per item, unit amount, u price, u p, einzelpreis,
        einheitspreis, stuckpreis, e preis, ep, preis je einheit, preis pro einheit,
        preis pro stuck, preis je stuck, prix unitaire, prix unit, cout unitaire, pu, p u,
        precio unitario, precio unit, precio por unidad, costo unitario, coste unitario,
        importe unitario, preco unitario, preco unit, valor unitario, valor unit, vlr unit, vl unit,
        custo unitario, p unitario, v unit, v unitario, vr unit, vr unitario, prezzo unitario,
        eenheidsprijs, prix u, p unit, rate per load, rate per shipment, cost per load,
        price per load""",
    "total_price": """total price, extension, extended price, extended amount, extended cost,
        ext price, ext amount, ext cost, extended, ext, extended total, line total, total cost,
        total amount, line amount, item total, total bid, bid total, total value, net amount,
        net value, total, totals, gesamtpreis, gesamtbetrag, gesamt, g preis, gp, summe, betrag,
        nettowert, prix total, montant, montant total, precio total, importe, importe total,
        costo total, monto, preco total, valor total, vlr total, subtotal, sub total, lump sum,
        lump sum price, grand total, p total, v total, vr total, vr parcial, parcial, importo,
        netwr""",
    "price": """net price, final price, bid price, quoted price, offered price, offer price, price,
        prices, rate, all in rate, flat rate, bid rate, freight rate, cost, net cost, bid, quote,
        quotation, offer, nettopreis, angebotspreis, preis, angebot, prix net, prix, tarif, cout,
        offre, precio neto, precio, tarifa, costo, coste, oferta, preco, valor, custo, cotacao,
        proposta, bid amount, amount, amt, fee, linehaul, line haul, linehaul rate, netpr, prezzo,
        prijs""",
    "price_per": """price per, price unit, per, price basis, price quantity, price qty,
        pricing unit, price uom, price unit measure, preiseinheit, pe, preis per, preis je,
        unite prix, prix par, precio por, preco por, pro, peinh""",
    "min_quantity": """min quantity, min qty, minimum quantity, minimum qty, moq,
        minimum order quantity, min order quantity, min order qty, minimum order qty, from quantity,
        from qty, qty from, quantity from, price break, break, break qty, break quantity,
        quantity break, qty break, price break qty, price break quantity, tier quantity, tier qty,
        tier min, tier from, min units, min volume, qty min, quantity min, scale quantity,
        quantity range, qty range, staffel, staffelmenge, ab menge, menge ab, mindestmenge,
        mindestbestellmenge, mindestabnahme, quantite minimale, quantite minimum, quantite min,
        qte min, palier, cantidad minima, pedido minimo, quantidade minima, qtd minima, qtd min""",
    "max_quantity": """to quantity, to qty, qty to, quantity to, tier max, tier to, bis menge,
        menge bis, max quantity, max qty, maximum quantity, maximum qty, qty max, quantity max,
        hochstmenge, quantite maximale, qte max, cantidad maxima, quantidade maxima""",
    "share": "share, award share, volume share, anteil, quote part, cuota, participacao",
    "capacity": """capacity, max capacity, maximum capacity, supply capacity, supplier capacity,
        annual capacity, available capacity, max supply, max volume, max units, kapazitat,
        kapazitaet, capacite, capacidad, capacidade""",
    "setup_cost": """setup cost, set up cost, setup, set up, setup fee, set up fee, setup charge,
        set up charge, tooling, tooling cost, tooling charge, one time cost, one time fee,
        one off cost, nre, rustkosten, einmalkosten, werkzeugkosten, frais fixes, outillage,
        frais outillage, coste preparacion, costo preparacion, custo setup""",
    "currency": """currency, currency code, curr, cur, ccy, crcy, bid currency, quote currency,
        price currency, wahrung, waehrung, devise, monnaie, moneda, divisa, moeda, wahrg, waers""",
    "delivery_probability": """delivery probability, probability delivery, probability,
        lieferwahrscheinlichkeit, probabilite livraison, probabilidad entrega,
        probabilidade entrega""",
    "category": """category, section title, section name, section description, section, item group,
        product group, material group, commodity, family, product family, item category,
        product category, schedule, bid schedule, lot name, kategorie, warengruppe, abschnitt,
        titel, gewerk, categorie, famille, rubrique, chapitre, categoria, familia, capitulo,
        seccion, secao, section no, lot no, group, gruppe, groupe, grupo, lot, los, lote""",
    "unit": """unit, uom, u m, um, uofm, unit measure, units measure, unit name, unit measurement,
        order unit, base unit, measure, einheit, mengeneinheit, me, einh, unite, unite mesure, u,
        unidad, unidad medida, ud, unidade, unidade medida, unid, und, un, bme, meins""",
    "baseline_price": """baseline price, baseline unit price, baseline, baseline rate,
        current price, current unit price, current rate, current cost, last price, last price paid,
        last paid, last purchase price, last year price, previous price, prior price, old price,
        historical price, historic price, incumbent price, incumbent rate, reference price,
        standard cost, should cost, aktueller preis, bisheriger preis, alter preis, referenzpreis,
        prix actuel, prix reference, dernier prix, precio actual, precio referencia, ultimo precio,
        preco atual, preco referencia, valor referencia, ultimo preco""",
    "incumbent": """incumbent, incumbent supplier, incumbent vendor, incumbent carrier,
        current supplier, current vendor, current carrier, existing supplier, previous supplier,
        aktueller lieferant, bisheriger lieferant, fournisseur actuel, titulaire, proveedor actual,
        fornecedor atual""",
    "origin": """origin, origin city, from, ship from, pickup, von, abgangsort, origine, depart,
        origen, origem, port loading, pol""",
    "destination": """destination, destination city, dest, dest city, to, nach, zielort, arrivee,
        destino, port discharge, pod""",
    "detail": """plant, site, location, ship to, deliver to, delivery location, warehouse, facility,
        equipment, equipment type, container type, mode, size, colour, color, variant, werk,
        standort, lieferort, grosse, farbe, usine, taille, planta, centro, talla, tamanho""",
    "contract": """contract, contract id, contract no, contract name, proposal, proposal id,
        proposal no, project, project id, project no, project name, tender, tender id, tender no,
        solicitation, solicitation no, solicitation id, rfq, rfq no, rfq id, rfp, rfp no, event,
        event id, event name, job no, job id, letting, letting date, round, bid round,
        ausschreibung, vergabe, vergabenummer, projekt, vertrag, runde, marche, appel offres,
        consultation, projet, contrat, contrato, licitacion, expediente, proyecto, ronda, licitacao,
        pregao, edital, processo, projeto, rodada""",
    "status": """status, bid status, quote status, quote type, response, response status,
        responsive, statut, estado, situacao""",
}
HEADINGS = {field: _phrases(text) for field, text in _HEADINGS.items()}

# These name a quantity only where nothing surer does, and the column holds numbers.
LOOSE_QUANTITY = _phrases(
    """demand, usage, volume, loads, shipments, annual loads, annual shipments, forecast, units,
    count, pieces, pcs, required, needed, need, requirement, trips, truckloads, containers, hours,
    volumen, demanda, consumo, besoin, consommation, verbrauch, nombre, unidades, stuck,
    consumption, feu, teu, pallets"""
)

# A heading made only of these words is understood in any order: "Bid Item Unit Price Amount".
QUANTITY_NOUNS = _words("quantity qty qnty quantities")
PRICE_NOUNS = _words("price cost rate amount amt value spend")
NEUTRAL_WORDS = _words("bid item quote quoted offer offered proposed tendered response for")
DEMAND_WORDS = _words(
    "est estimated approx approximate annual yearly plan planned expected required requested total"
)
EACH_WORDS = _words("unit each ea")
EXTENDED_WORDS = _words("ext extended extension")
WHOLE_WORDS = _words("total line")
PERHAPS_WHOLE_WORDS = _words("annual yearly lot value spend")

FILLERS = _words("of the in de du des d del do da la le der ht net netto excl ex vat tax mwst iva")
NUMBER_WORDS = _words("number num nbr nr nummer numero")

# A column with one of these words describes an item or a bid. It is no supplier's price.
MEASURE_WORDS = _words(
    """lead leadtime days day weeks week months time date year weight kg lbs lb mass length width
    height miles mileage km distance score rating quality rank ranking ranks percent pct co2 co2e
    emissions stock inventory avail available availability discount rebate vat tax duty saving
    savings variance difference diff delta deviation spread ratio warranty transit otd otif ppm zip
    postcode pack packsize lieferzeit tage wochen gewicht rang rabatt skonto mwst abweichung
    differenz ersparnis bestand datum delai jours poids remise tva ecart plazo dias peso descuento
    diferencia ahorro prazo desconto diferenca economia desvio variacao variacion desviacion
    stdev dev"""
)
REMARK_WORDS = _words(
    """note notes comment comments remark remarks winner winning awarded award selected recommended
    bemerkung bemerkungen kommentar remarque remarques commentaire observaciones observacoes"""
)
# Numbers in such a column name things, and measure nothing.
LABEL_WORDS = _words(
    """no id ids code zip postcode phone date rank rang ranking pos position cat manufacturer
    brand model make marca marque fabrikat"""
)
EXTRA_COST_WORDS = _words(
    """discount rebate rabatt remise descuento desconto surcharge freight shipping fracht frete
    flete fuel duty pack packsize vpe"""
)

ESTIMATE_WORDS = _words(
    """estimate estimates estimated est engineer engineers eng engr engrs opcc probable budget
    budgeted baseline target benchmark current previous schatzung kostenschatzung schatzpreis
    kostenberechnung zielpreis budgetpreis estimation estime estimatif presupuesto estimado
    estimacion estimativa orcamento orcado eopc eopcc opc igce ige opinion kostenanschlag historic
    historical prior last ly ceiling reserve msrp"""
)
ESTIMATORS = _words("engineer engineers eng engr engrs architect consultant owner")
# A column headed only by such words is more often the buyer's working than a firm's price.
WORKING_WORDS = _words(
    """ee pte old new initial original revised final negotiated actual actuals plan list market
    range beat to cost price std contract year start opening"""
)
# Each of these, by itself, is a firm's name as well as a word for an estimate.
OFTEN_FIRMS = _words("target ee")
FIRM_OR_ESTIMATE = OFTEN_FIRMS | _words("budget benchmark reserve current pte")
ESTIMATE_PHRASES = _phrases("cost plan, costplan, cost model, pre tender, pretender cost")
EDITION_WORDS = _words("rev revision revised version issue stage no draft final")
SURE_ESTIMATE_WORDS = _words("estimate kostenschatzung estimation estimacion estimativa")
SUMMARY_WORDS = _words(
    """best low lowest min minimum cheapest high highest max maximum average avg mean median winning
    awarded selected l1 bestpreis bester bestes niedrigster gunstigster mittelwert durchschnitt
    mittelpreis idealpreis meilleur meilleure moins disant moyenne moyen mejor menor minimo maximo
    promedio medio media mediana melhor maior leading"""
)
# What may stand beside those words without making them a firm's name.
GENERIC_WORDS = _words(
    """s price prices unit total totals cost costs bid bids bidder bidders quote quotes offer rate
    amount value extension extended ext opinion construction independent internal owner owners our
    per all 3 three vendor supplier preis angebot prix offre precio preco valor oferta unitario
    unitaire incl including with gross vs from contract year yr fy po paid purchase base official
    oficial architect consultant city county state agency responsive st nd rd second moving"""
)

TOTAL_WORDS = _words(
    """total totals subtotal subtotals sum summe gesamt gesamtsumme zwischensumme endsumme
    gesamtbetrag gesamtpreis nettosumme bruttosumme angebotssumme titelsumme ubertrag totaux totale
    totales totais suma soma ergebnis gesamtergebnis"""
)
TOTAL_COMPANIONS = _words(
    """grand sub sous base bid bids amount price cost value quote tender all items overall general
    geral global brutto ttc incl including excluding before after as read corrected calculated
    project contract page extended evaluated annual estimated order offer and plus alternate
    alternates section lot schedule group"""
)
# Rows under the items that hold figures but are nothing to buy.
FOOTER_WORDS = _words(
    """tax taxes vat gst hst mwst ust umsatzsteuer mehrwertsteuer tva iva discount rebate rabatt
    nachlass skonto remise descuento desconto rank ranking rang difference variance saving savings
    abweichung differenz ecart lead leadtime lieferzeit delai plazo prazo terms validity score
    zahlungsziel zahlungsbedingungen warranty garantie garantia moq incoterms
    bond addendum addenda experience"""
)
FOOTER_COMPANIONS = _words(
    """sales time days weeks payment delivery from to vs over under low lowest estimate overall
    quality technical livraison entrega tage jours dias zzgl plus less quote price shipping
    months years period bid security no acknowledged"""
)
CHARGE_WORDS = _words(
    "freight shipping handling delivery contingency fracht versand port frete flete envio"
)
SECTION_WORDS = _words(
    """section lot group schedule division category alternate alternates alternative alt option
    additive base los titel abschnitt gruppe chapitre tranche capitulo seccion grupo lote secao"""
)
LEGAL_FORMS = _words(
    """inc incorporated llc llp lp ltd limited co corp corporation company plc pty gmbh ag kg ohg
    se sa sas sarl sl srl spa bv nv ltda lda eireli oy ab"""
)
SURE_LEGAL_FORMS = LEGAL_FORMS - {"kg"}  # which is also a weight

# The French "NC" is missing, since in English it means "no charge".
NO_BID = frozenset(
    _phrases(
        """no bid, nobid, no bids, nb, n b, na, n a, no quote, nq, n q, no offer, no price, none,
        not quoted, not bid, not offered, not available, not applicable, not priced, unavailable,
        did not bid, did not quote, dnb, dnq, declined, decline, no response, regret, regretted,
        null, nan, x, no, out of stock, discontinued, withdrawn, kein angebot, keine angabe,
        k a, ka,
        nicht angeboten, nicht lieferbar, entfallt, pas d offre, sans offre, non chiffre, non cote,
        non propose, non disponible, neant, nd, n d, sin oferta, no cotiza, no oferta,
        no cotizado, no disponible, no aplica, sem proposta, sem oferta, sem cotacao, nao cotado,
        nao cotou, nao ofertado"""
    )
)
REJECTED = _phrases(
    """no bid, declined, withdrawn, disqualified, rejected, non responsive, nonresponsive,
    not responsive, irregular, cancelled, canceled, expired, superseded, ausgeschlossen, abgelehnt,
    rejete, rejetee, rechazada, descalificado, desclassificado, desclassificada"""
)

# Spellings of one unit. The first of each is used to compare.
UNITS = tuple(
    _phrases(text)
    for text in (
        """each, ea, pc, pcs, piece, pieces, unit, units, no, nos, st, stk, stck, stuck, u, un, und,
        ud, uds, unid, unidad, unidades, unidade, unite, unites, pce, pza, pz, peca""",
        "ls, l s, lsum, lump sum, lump, psch, pauschal, pauschale, forfait, ft forfait",
        "kg, kgs, kilo, kilos, kilogram, kilograms",
        "acre, acres",
        "hectare, hectares",
        "mile, miles",
        "lb, lbs, pound, pounds",
        "lf, l f, lft, lin ft, linear foot, linear feet, ft, foot, feet",
        "m, meter, meters, metre, metres, lfm, mtr",
        "l, liter, liters, litre, litres, ltr",
        "h, hr, hrs, hour, hours, std",
        "day, days, d, tag, tage, jour, jours, dia, dias",
        "week, weeks, wk, wks, woche, wochen",
        "box, boxes, bx",
        "case, cases, cs",
        "ton, tons, tn",
        "t, tonne, tonnes, tonnen",
        "gal, gallon, gallons",
        "sy, s y, sq yd, syd",
        "sf, s f, sq ft, sft",
        "cy, c y, cu yd, cyd",
    )
)
