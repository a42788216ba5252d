"""The parts of the Menu page, and the sentences that `kbest menu` shares with it."""
