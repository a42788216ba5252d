"""`python -m benchmarks [NAME ...]` runs each benchmark in a process of its own."""

import subprocess
import sys
from pathlib import Path

here = Path(__file__).parent
every = sorted(
    file.stem for file in here.glob("[a-z]*.py") if "\ndef main(" in file.read_text("utf-8")
)
for name in sys.argv[1:] or every:
    print(f"\n== {name}", flush=True)
    code = f"from benchmarks.{name} import main; main()"
    subprocess.run([sys.executable, "-c", code], cwd=here.parent, check=True)
