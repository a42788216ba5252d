"""What can be learnt from awards: prices, menus, trade-offs and the landscape."""
