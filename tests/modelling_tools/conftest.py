import pypsa
import pytest

pypsa.options.general.allow_network_requests = False


def pytest_configure(config):
    for mark in ("fail_slow", "slow", "solver", "thread_unsafe", "xslow"):
        config.addinivalue_line("markers", f"{mark}: from a tool's own suite")


def pytest_collection_modifyitems(config, items):
    """SciPy's slow tests take long or race the clock. They run with `-m "slow or xslow"`."""
    if not config.option.markexpr:
        items[:] = [item for item in items if not {"slow", "xslow"} & set(item.keywords)]


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    """Some of the tools' tests write files where they run."""
    monkeypatch.chdir(tmp_path)
