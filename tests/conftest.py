import os

import pytest

from campaign._session import ray_session

pytest.register_assert_rewrite("support")
os.environ.pop("RAY_ADDRESS", None)  # no test may reach a developer's own cluster


@pytest.fixture(scope="module")
def local_ray():
    """One loopback Ray for a module's campaigns, which take it for the caller's."""
    with ray_session(None, 2):
        yield
