"""Every method, by the name that projects store. A new method is one module, and one line here."""

from surveycalc.ground.methods import custom, ldp, mean, ncdot, recorded, wsdot
from surveycalc.ground.methods.method import Method, Setting

METHODS: dict[str, Method] = {
    "ncdot": ncdot.METHOD,
    "recorded": recorded.METHOD,
    "wsdot": wsdot.METHOD,
    "mean": mean.METHOD,
    "custom": custom.METHOD,
    "ldp": ldp.METHOD,
}


def all_settings() -> dict[str, Setting]:
    """Where methods share a setting, the later one's label is its general one."""
    return {name: setting for method in METHODS.values() for name, setting in method.settings.items()}


def station_settings() -> list[str]:
    """The settings that name a control station."""
    return [name for name, setting in all_settings().items() if setting.no_station]
