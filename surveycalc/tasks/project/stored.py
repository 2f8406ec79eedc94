"""Reading results that an earlier version may have stored."""

from collections.abc import Mapping
from typing import Any

from surveycalc.ground.place.position import IN_COUNTY
from surveycalc.working import Check, CheckRecord

_NOT_HELD_AGAINST_COUNTY = Check(
    IN_COUNTY,
    "unchecked",
    "These results were computed without a county, so their place and heights were not checked.",
    "Name the project's county.",
    "counties",
)


def stored_checks(results: Mapping[str, Any]) -> list[CheckRecord]:
    """Results from before projects had counties say that they were not checked against one."""
    checks = list(results.get("checks", ()))
    if checks and not any(check["title"] == IN_COUNTY for check in checks):
        checks.insert(0, _NOT_HELD_AGAINST_COUNTY.record())
    return checks
