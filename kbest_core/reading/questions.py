"""Questions: what reading raises in place of a guess."""

from collections.abc import Iterable
from dataclasses import dataclass

from kbest_core.model.errors import InputError
from kbest_core.reading.options import ReadOptions

_FLAGS_SHOWN = 8


@dataclass(frozen=True)
class Choice:
    """One answer. Read again with `options`, which keep every earlier choice."""

    label: str
    options: ReadOptions
    flag: str = ""  # the same answer on the command line


class QuestionError(InputError):
    """The file can be read in more than one way.

    `question` is the text for a page, and the message adds the options for the command line.
    """

    def __init__(self, question: str, choices: Iterable[Choice] = ()) -> None:
        self.question = question
        self.choices = tuple(choices)
        flagged = [f"  {c.flag}  ({c.label})" for c in self.choices if c.flag]
        if len(flagged) > _FLAGS_SHOWN:
            flagged[_FLAGS_SHOWN:] = [f"  and {len(flagged) - _FLAGS_SHOWN:,} more like these"]
        lead = ["Add one of these options:" if len(flagged) > 1 else "Add this option:"]
        super().__init__("\n".join([question, *lead, *flagged] if flagged else [question]))

    def __reduce__(self) -> tuple[type, tuple[str, tuple[Choice, ...]]]:
        return type(self), (self.question, self.choices)


def flag(name: str, value: str) -> str:
    """An option as it is typed on the command line."""
    bare = all(c.isalnum() or c in "=_.,+-" for c in value)
    return f"--{name} {value}" if bare else f'--{name} "{" ".join(value.split())}"'


def answer(options: ReadOptions, topic: str, choice: str, label: str) -> Choice:
    """The choice that `--answer` makes."""
    changed = options.changed(answers={**options.answers, topic: choice})
    return Choice(label, changed, flag("answer", f"{topic}={choice}"))


def column(options: ReadOptions, field: str, heading: str, label: str) -> Choice:
    """The choice that `--column` makes."""
    if field in ("ignore", "measure") and field in options.columns:
        heading = f"{options.columns[field]}+{heading}"
    changed = options.changed(columns={**options.columns, field: heading})
    return Choice(label, changed, flag("column", f"{field}={heading}"))


def where(options: ReadOptions, heading: str, value: str) -> Choice:
    """The choice that `--where` makes."""
    changed = options.changed(where={**options.where, heading: value})
    return Choice(f"Only {heading} {value}", changed, flag("where", f"{heading}={value}"))


def setting(options: ReadOptions, name: str, value: str, label: str) -> Choice:
    """The choice that `--sheet`, `--decimal`, `--encoding` or `--zero` makes."""
    return Choice(label, options.changed(**{name: value}), flag(name, value))
