"""One visitor's event, how it is saved, and the answers worked out for it."""
