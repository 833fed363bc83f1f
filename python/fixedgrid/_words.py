"""Python's values as the words of a command line."""
import os
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import TypeAlias

import numpy as np

Text: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Text | Iterable[Text]
Time: TypeAlias = str | date | np.datetime64
Words: TypeAlias = Text | float | date | timedelta | Iterable[Text | float] | Mapping[str, int]
Definitions: TypeAlias = str | Iterable[str] | Mapping[str, str]


def command_line(command: str, inputs: Paths | None, options: Mapping[str, object]) -> list[str]:
    """No shell sees these. Each value is joined to its option, so none can pass for another option."""
    words = [command]
    for name, value in options.items():
        if isinstance(value, bool | np.bool_):
            words += [name] if value else []
        elif value is not None:
            items = _items(value)
            # An expression may hold commas, so each has an option to itself.
            words += [f"{name}={item}" for item in (items if name == "--define" else [",".join(items)])]
    return words if inputs is None else [*words, "--", *_items(inputs)]


def _items(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={item}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_word(item) for item in value]
    return [_word(value)]


def _word(value: object) -> str:
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[us]"))
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.15g}s"
    return value.isoformat() if isinstance(value, date) else str(value)
