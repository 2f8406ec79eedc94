"""How many planted blunders are named, and how many clean projects raise an alarm.

python -m tests.benchmarks.blunders [SEED] [TRIALS_A_KIND]
"""

import random
import sys
from collections import Counter

from tests.blunders import BLUNDERS, alarms, clean_project, trial


def main(seed=1, trials=200):
    chance = random.Random(seed)
    total = 0
    states = set()
    for blunder in BLUNDERS:
        outcomes = [trial(blunder, chance) for _ in range(trials)]
        named = sum(is_named for _, _, is_named in outcomes)
        silent = sum(not is_named and not alarms(wrong) for _, wrong, is_named in outcomes)
        states |= {project.county.state for project, _, _ in outcomes}
        total += named
        print(f"{blunder.name:45} {named / trials:6.1%} named, {silent / trials:6.1%} with no alarm at all")
    planted = trials * len(BLUNDERS)
    print(f"{total:,} of {planted:,} named ({total / planted:.1%}), in {len(states)} states")

    raised = [alarms(clean_project(chance)) for _ in range(10 * trials)]
    alarmed = sum(map(bool, raised))
    print(f"{alarmed} of {len(raised):,} clean projects raised an alarm ({alarmed / len(raised):.2%})")
    for title, count in Counter(alarm.partition(". ")[0] for each in raised for alarm in each).most_common():
        print(f"  {count:3} {title}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
