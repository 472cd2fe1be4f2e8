import pytest

from support.inputs import read


@pytest.fixture
def read_file(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, **options)

    return read_content
