"""Messages name options and keys of files. On a page they name the place to click."""

import re

_PLACE = "Sheet and columns"
_NAME = r"--(?:sheet|column|where|decimal|encoding|zero|header-row|skip-section|answer)\b"
_FLAG = rf'{_NAME}(?: (?:"[^"]*"|\w+=\w*|N\b|NAME\b|CHAR\b|free\b))?'
_REWORDINGS = (
    (r"^\[suppliers\]:", "Suppliers' terms, on the Rules page:"),
    (rf", as {_NAME} has it", ""),
    (rf"\b([Aa])dd {_FLAG}", lambda m: f"{'C' if m[1] == 'A' else 'c'}hange that under {_PLACE}"),
    (rf" with {_FLAG}(?=, or .* with {_NAME})", ""),
    (rf"\bwith {_FLAG}", f"under {_PLACE}"),
    (rf"(?<=\. ){_FLAG} can name it", f"You can choose it under {_PLACE}"),
    (rf"{_FLAG} names another", f"you can choose another under {_PLACE}"),
    (r"^--header-row\b", "The header row"),
    (rf"(?<!\S){_FLAG}", _PLACE),
)


def without_flags(message: str) -> str:
    for pattern, words in _REWORDINGS if "--" in message or message.startswith("[") else ():
        message = re.sub(pattern, words, message)
    return message
