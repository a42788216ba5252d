"""What headings, names, labels and signs say, each taken by itself."""
