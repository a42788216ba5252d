"""What faces a person: the dashboard and the command line."""
