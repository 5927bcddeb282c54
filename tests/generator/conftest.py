import pytest


@pytest.fixture(autouse=True)
def _all_output_conforms(conforming):
    """Applies to every test in this folder."""
