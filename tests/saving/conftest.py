import pytest

import framestat as fs


@pytest.fixture
def reloaded(tmp_path):
    def save_and_load(result, **options):
        result.save(tmp_path / "model.framestat")
        return fs.load(tmp_path / "model.framestat", **options)

    return save_and_load
