"""The number of workers on this machine."""

import sys

import pytest

from lifebatch.batch.local import LocalPool


@pytest.mark.parametrize(("platform", "asked", "given"), [("win32", 128, 60), ("win32", 8, 8), ("linux", 128, 128)])
def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch, platform, asked, given):
    monkeypatch.setattr(sys, "platform", platform)
    assert LocalPool(asked).slots == given
