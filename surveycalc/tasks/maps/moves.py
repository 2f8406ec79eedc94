"""Moving the window of the register's map."""

from surveycalc.register.view import HEIGHT, WIDTH, View

_LONGEST_DRAG = 2


def dragged(view: View, *, right: float, down: float) -> View:
    """The view after a drag. Both distances are in widths of the map."""

    def pixels(widths: float) -> float:
        return min(max(widths, -_LONGEST_DRAG), _LONGEST_DRAG) * WIDTH

    return view.moved(right=pixels(right), down=pixels(down))


def standard_moves(view: View) -> dict[str, View]:
    """Where each of the map's buttons leads: one zoom level, or half a map."""
    return {
        "Zoom in": view.moved(closer=1),
        "Zoom out": view.moved(closer=-1),
        "West": view.moved(right=-WIDTH / 2),
        "East": view.moved(right=WIDTH / 2),
        "North": view.moved(down=-HEIGHT / 2),
        "South": view.moved(down=HEIGHT / 2),
    }
