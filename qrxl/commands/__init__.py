"""What each command does. `qrxl.cli` imports only the one that is run."""

import sys

DONE, PARTLY_DONE, NOT_DONE = 0, 1, 2

_MOST_MESSAGES = 20


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def tell_all(messages: list[str], rest: str = "") -> None:
    """Show the messages. `rest` says where else they are, and allows a long list to be cut."""
    shown = messages[:_MOST_MESSAGES] if rest else messages
    for message in shown:
        tell(message)
    if len(messages) > len(shown):
        tell(f"... and {len(messages) - len(shown):,} more, {rest}.")
