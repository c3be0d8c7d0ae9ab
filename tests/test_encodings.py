"""Text that is read or written with no encoding works on Linux, and goes wrong on Windows."""

import subprocess
import sys

import pytest

from tests.support import US_1960

pytestmark = pytest.mark.skipif(
    not sys.flags.warn_default_encoding, reason="PYTHONWARNDEFAULTENCODING is not set, as it is by .ci/run"
)


def test_a_file_with_no_encoding_fails_a_test():
    with pytest.raises(EncodingWarning):
        US_1960.read_text()  # noqa: PLW1514


def test_a_text_pipe_with_no_encoding_fails_a_test():
    with pytest.raises(EncodingWarning):
        subprocess.run([sys.executable, "--version"], text=True)


@pytest.mark.parametrize("module", ["lifebatch", "lifebatch.readers.document"])
def test_the_package_is_held_to_the_same(module):
    with pytest.raises(EncodingWarning):
        exec("path.read_text()", {"__name__": module, "path": US_1960})
