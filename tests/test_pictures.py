"""The pictures in docs/images are the ones that `python -m docs.make_pictures` makes."""

import pytest

from docs.make_pictures import IMAGES
from docs.make_pictures.figure import FIGURE
from docs.make_pictures.screenshots import SCENES
from docs.make_pictures.sheets import SHEETS
from escape_viz.views.registry import VIEWS


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_shows_todays_catalogue(name):
    is_current = (IMAGES / name).read_text("utf-8") == SHEETS[name]()
    assert is_current, f"run `python -m docs.make_pictures {name}`"


def test_the_script_makes_every_picture_and_shows_every_view():
    assert {path.name for path in IMAGES.iterdir()} == {*SHEETS, FIGURE, *SCENES}
    assert {f"view-{title.lower()}.png" for title in VIEWS} <= set(SCENES)


def test_the_pictures_stay_small():
    assert sum(path.stat().st_size for path in IMAGES.iterdir()) < 1_000_000
