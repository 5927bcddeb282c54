import pytest

from certgen.elections import ReadOptions, read_election


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text or bytes as a file with the given extension."""
    folder = tmp_path_factory.mktemp("elections")

    def read(content, extension="csv", **options):
        path = folder / f"votes.{extension}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_election(path, ReadOptions(**options))

    return read
