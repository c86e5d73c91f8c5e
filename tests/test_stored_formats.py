"""A tiny campaign stored in each released format must open, whole, for ever."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from support import assert_whole

import analysis
from analysis import _format
from campaign._status import status_lines

FIXTURES = Path(__file__).with_name("stored")


@pytest.mark.parametrize("version", range(1, _format.VERSION + 1))
def test_opens_whole(version, tmp_path):
    folder = shutil.copytree(FIXTURES / f"format-{version}", tmp_path / "results")
    assert json.loads((folder / "campaign.json").read_text())["format"] == version
    results = analysis.load(folder)
    for table in ("runs", "convergence", "failures"):
        written = pd.read_parquet(FIXTURES / f"format-{version}" / table)
        order = [key for key in ("algorithm", "problem", "seed", "iteration") if key in written]
        pd.testing.assert_frame_equal(
            getattr(results, table)[written.columns].sort_values(order, ignore_index=True),
            written.sort_values(order, ignore_index=True),
        )
    assert_whole(folder)
    assert "8 of 12 runs stored, 4 failed" in next(status_lines(str(folder)))
    (comparison,) = analysis.analyze(results).values()
    assert comparison.algorithms == ["MPSOGOA", "DE-0.9"] and len(comparison.curves)
