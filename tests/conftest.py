import gc
import os

import pytest
from hypothesis import settings

from tests.shared_data import ABSENT, SHARED

gc.set_threshold(200_000)  # as the command does, for Numba's many lasting objects
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # so that collections no longer search all that has been imported


def _fail_skips_in_ci(report):
    """Except for want of ../shared, which is not in the repository."""
    if (
        report.skipped
        and os.environ.get("CI")
        and (SHARED.exists() or ABSENT not in str(report.longrepr))
    ):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_skips_in_ci((yield))
