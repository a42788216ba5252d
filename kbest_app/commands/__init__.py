"""One module for each command. `common.on_bids` gives them all the same options."""
