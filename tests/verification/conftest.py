import pytest

from verifier import ballot_types, fields, limits


@pytest.fixture(autouse=True)
def empty_caches():
    """A result left over from an earlier test could hide a mutant."""
    for cached in (ballot_types._shared, fields._remembered, limits.harmonic_unit):
        cached.cache_clear()
