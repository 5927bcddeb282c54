import os
import sys

import pytest

if "MUTANT_UNDER_TEST" in os.environ:  # mutmut makes three frames of each call
    sys.setrecursionlimit(3000)


@pytest.fixture(autouse=True)
def empty_caches():
    """A result left over from an earlier test could hide a mutant."""
    for name, module in list(sys.modules.items()):
        if name.startswith("verifier."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()
