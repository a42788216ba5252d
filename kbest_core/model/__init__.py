"""Plain frozen data: auctions, scenarios, rules, awards and rankings."""
