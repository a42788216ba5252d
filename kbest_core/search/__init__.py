"""The solutions graph and the searches over it. Read `solve`, `problem` and `engine` first.

`lots`, `graph`, `splits` and `paths` give the k shortest paths. Under rules that span items,
`methods` offer awards to the `pool`, which asks the `checker`.
"""
