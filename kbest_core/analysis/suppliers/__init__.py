"""How the bids stand against each other, and what each supplier is worth to the buyer."""
