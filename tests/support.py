import importlib
import os
import shutil

import pytest


def lacking(what):
    """Skip for want of a tool, except where every test must run."""
    if os.environ.get("REQUIRE_ALL_TESTS"):
        pytest.fail(f"needs {what}")
    pytest.skip(f"needs {what}")


def need_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        lacking(f"the Python package {name}")


def need_program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"the program {names[0]}")
