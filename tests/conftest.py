import gc

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
gc.set_threshold(50_000, 20, 100)  # as the command sets it


def pytest_collection_modifyitems(items):
    """The long files go first, so that both workers finish together."""
    items.sort(key=lambda item: item.path.parent.name not in ("operations", "browser", "access"))
