"""Finding a name in any letter case, and suggesting the nearest when there is none."""

import difflib
from collections.abc import Iterable


def suggestion(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """The end of a sentence that refuses `name`."""
    folded = {option.casefold(): option for option in known}
    close = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.5)
    if close:
        return f"; did you mean {folded[close[0]]!r}?"
    return f"; {otherwise}." if otherwise else "."


def find(name: str, known: Iterable[str]) -> str | None:
    """The known spelling of `name`."""
    wanted = name.strip().casefold()
    return next((option for option in known if option.casefold() == wanted), None)
