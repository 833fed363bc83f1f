"""What a call gives back, or raises."""
from typing import Any


class Summary(dict[str, Any]):
    """A run's counts by name. `text` is what the command printed, and is what a notebook shows."""

    def __init__(self, counts: dict[str, Any], text: str) -> None:
        super().__init__(counts)
        self.text = text

    def __repr__(self) -> str:
        return self.text.rstrip()


class Error(Exception):
    """A command failed, or a dataset cannot be read. The message has the cause.

    `code` is the exit code that the command line would give, and `summary` is what the run had to say.
    """

    def __init__(self, message: str, code: int = 1, summary: Summary | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.summary = summary
