"""`python -m benchmarks [NAME ...]` runs each benchmark in a process of its own."""

import subprocess
import sys
from pathlib import Path

EVERY = (
    "paths",
    "rules",
    "reading",
    "menu",
    "tradeoffs",
    "scaling",
    "slider",
    "dashboard",
    "visitors",
)

_RUN = """from benchmarks.measuring import argsort_seconds, duration
print("\\n== {0} (one argsort of a million int64 takes", duration(argsort_seconds()) + ")")
from benchmarks.{0} import main
main()"""

if unknown := [name for name in sys.argv[1:] if name not in EVERY]:
    sys.exit(f"No benchmark is called {unknown[0]}. Choose from {', '.join(EVERY)}.")
for name in sys.argv[1:] or EVERY:
    code = _RUN.format(name)
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[1], check=True)
