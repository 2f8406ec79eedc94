import gc

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
gc.set_threshold(50_000, 20, 100)  # as the command sets it

LONG_FILES_IN = ("operations", "browser", "access")
LONG_FILES = ("test_installation.py", "test_conformance.py", "test_crs.py", "test_distortion.py")


def pytest_collection_modifyitems(items):
    """The long files go first, so that both workers finish together."""
    items.sort(
        key=lambda item: (item.path.parent.name not in LONG_FILES_IN, item.path.name not in LONG_FILES)
    )
    gc.freeze()  # what was imported stays, so no collection need look at it again
