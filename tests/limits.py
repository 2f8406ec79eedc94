"""For tests that try a value on each side of a limit."""

from contextlib import nullcontext

import pytest

from surveycalc.errors import InputError


def refused_if(is_refused, words):
    return pytest.raises(InputError, match=words) if is_refused else nullcontext()
