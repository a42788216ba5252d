"""Where the dashboard's files are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent

APP = ROOT / "app.py"
PAGES = ROOT / "pages"
SAMPLES = ROOT / "sample_data"
SHELL = _PACKAGE / "shell.py"
