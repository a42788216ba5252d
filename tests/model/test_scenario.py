import pytest

import kbest_core as kb
from tests.tenders import auction_of, flat, random_case

BIDS = flat({"Bolt": {"Alder": 1, "Birch": 2}}, category="Steel", lead=3)


@pytest.mark.parametrize("seed", range(25))
def test_toml_round_trip(seed):
    scenario = random_case(seed, rules=4, most=60)[1]
    assert kb.read_scenario(scenario.to_toml().encode()) == scenario


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(tmp_path, encoding):
    path = tmp_path / "rules.toml"
    path.write_bytes('shares = 2\r\n[suppliers."Müller"]\r\ntags = ["a"]\r\n'.encode(encoding))
    assert kb.read_scenario(path) == kb.Scenario(shares=2, suppliers={"Müller": {"tags": ["a"]}})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("share = 4", 'unknown key "share". Did you mean "shares"'),
        ("shares = 0", "whole number from 1"),
        ("shares = true", "cannot be true or false"),
        ("shares = 4\nshares = 2", "not valid TOML.*line 2"),
        ('tiers = "marginal"', "all_units"),
        ("[currency]\nrates = { EUR = 0 }", r"\[currency\]: rates.EUR = 0.*greater than 0"),
        ("[suppliers.A]\nfixed = 1", r'\[suppliers."A"\].*Did you mean "fixed_cost"'),
        ("[suppliers.A]\n[suppliers.a]", "are one supplier"),
        ('[[rules]]\nkind = "suplier_count"', 'Rule 1.*Did you mean "supplier_count"'),
        ("[[rules]]\nmax = 1", "Rule 1: the key kind is missing"),
        ('[[rules]]\nkind = "supplier_count"', "give min, max or both"),
        ('[[rules]]\nkind = "supplier_count"\nmaxx = 2', 'Did you mean "max"'),
        ('[[rules]]\nkind = "supplier_count"\nmin = 3\nmax = 2', "above max"),
        ('[[rules]]\nkind = "total"\nof = "spend_share"\nmax = 40', "Write 0.4 for 40%"),
        ('[[rules]]\nkind = "total"\nof = "spend"\nmax = nan', "finite"),
        ('[[rules]]\nkind = "exclude"\nsuppliers = "A"', "list in square brackets"),
        ('[[rules]]\nkind = "exclude"\nsuppliers = []', "is empty"),
        ('[[rules]]\nkind = "requires"\nif = "A"', "the key then is missing"),
    ],
)
def test_a_bad_file_gets_cause_and_place(text, message):
    with pytest.raises(kb.InputError, match=message):
        kb.read_scenario(text.encode())


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"suppliers": {"Aldre": {}}}, 'Did you mean "Alder"'),
        ({"rules": [{"kind": "exclude", "suppliers": ["Brich"]}]}, 'Did you mean "Birch"'),
        ({"rules": [{"kind": "exclude", "items": ["Bold"]}]}, 'Did you mean "Bolt"'),
        ({"rules": [{"kind": "exclude", "category": "Steal"}]}, 'Did you mean "Steel"'),
        ({"rules": [{"kind": "exclude", "tag": "local"}]}, 'no supplier has the tag "local"'),
        ({"rules": [{"kind": "average", "of": "led", "max": 1}]}, 'Did you mean "lead"'),
        ({"rules": [{"kind": "total", "of": "spent", "max": 1}]}, 'Did you mean "spend"'),
        ({"rules": [{"kind": "total", "of": "switched_share", "max": 0}]}, "no incumbents"),
    ],
)
def test_a_name_that_the_bids_lack(scenario, message):
    with pytest.raises(kb.InputError, match=message):
        kb.solve(auction_of(BIDS), 1, kb.Scenario(**scenario))


def test_a_blank_is_an_error_only_where_a_rule_reads_it():
    auction = auction_of(BIDS + flat({"Nut": {"Birch": 1}}))
    rule = {"kind": "bid_limit", "of": "Lead", "max": 5}
    assert kb.solve(auction, 1, kb.Scenario(rules=[rule | {"items": ["bolt"]}])).costs[0] == 2
    with pytest.raises(kb.InputError, match="blank for Birch on Nut"):
        kb.solve(auction, 1, kb.Scenario(rules=[rule]))


def test_a_rule_that_is_switched_off_has_no_effect():
    rule = {"kind": "exclude", "suppliers": ["Alder"], "enabled": False}
    assert kb.solve(auction_of(BIDS), 1, kb.Scenario(rules=[rule])).costs[0] == 1
