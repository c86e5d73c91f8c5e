"""What to run and where: `run` for a campaign on Ray, `minimize` for a single run here."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis._errors import InputError

    from ._api import run
    from ._minimize import minimize

__all__ = ["InputError", "minimize", "run"]
_HOMES = {"InputError": "analysis._errors", "minimize": "._minimize", "run": "._api"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ._installation import refuse_shadows

    refuse_shadows()
    return getattr(importlib.import_module(_HOMES[name], __name__), name)
