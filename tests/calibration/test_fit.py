import math

import numpy as np
import pytest

from surveycalc.tasks.calibration.fit import calibrate


def test_the_fit_is_the_least_squares_one_and_its_rotation_is_clockwise():
    """Local north points 30° east of the project's north."""
    local = np.array([5000 + 5000j, 5900 + 5100j, 5800 + 6200j, 4900 + 6000j])
    noise = np.array([0.004, -0.003 + 0.002j, -0.005j, 0.001 + 0.001j])
    ground = 200 + 400j + 1.00002 * (math.sqrt(3) / 2 + 0.5j) * local + noise
    design = np.array([row for p in local for row in ([p.real, -p.imag, 1, 0], [p.imag, p.real, 0, 1])])
    solution = np.linalg.lstsq(design, ground.view(float), rcond=None)[0]
    a, b, north, east = solution

    calibration = calibrate(list("ABCD"), local, ground)

    assert calibration.fit.rotation == pytest.approx(30, abs=0.001)
    assert calibration.fit.rotation == pytest.approx(math.degrees(math.atan2(b, a)), abs=1e-8)
    assert calibration.fit.scale == pytest.approx(math.hypot(a, b), abs=1e-10)
    assert calibration.fit.shift == pytest.approx(complex(north, east), abs=1e-6)
    assert calibration.residuals.view(float) == pytest.approx(
        design @ solution - ground.view(float), abs=1e-6
    )
