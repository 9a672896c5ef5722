import pytest
from hypothesis import HealthCheck, settings

from tests.paths import REFERENCE

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the long reference runs and simulations")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture(autouse=True)
def _skip_without_reference_data(request):
    if request.node.get_closest_marker("reference") and not REFERENCE.is_dir():
        pytest.skip("no reference data: set STORE_REFERENCE_DIR to its folder")
