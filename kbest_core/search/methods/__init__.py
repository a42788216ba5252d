"""The methods for rules that span items. `engine` chooses among them, and they share one `Pool`.

`regions` is the main one, and `effort` its steps. `states` is the paper's constrained graph, and
`solver` is HiGHS. docs/method.md says when each runs.
"""
