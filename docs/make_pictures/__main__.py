"""`python -m docs.make_pictures [PICTURE...]`"""

import argparse
from io import BytesIO

from PIL import Image

from . import IMAGES
from .figure import FIGURE, tutorial_figure
from .screenshots import SCENES, screenshots
from .sheets import SHEETS


def main() -> None:
    known = [*SHEETS, FIGURE, *SCENES]
    parser = argparse.ArgumentParser(
        prog="python -m docs.make_pictures",
        description="Make the pictures in docs/images. It needs the test extra and Chromium.",
    )
    parser.add_argument("names", nargs="*", metavar="PICTURE", help="a file's name; by default all")
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no picture called {unknown[0]}; choose from {', '.join(known)}")

    for name in (name for name in names if name in SHEETS):
        _save(name, SHEETS[name]().encode())
    if FIGURE in names:
        _save(FIGURE, _with_palette(tutorial_figure()))
    if scenes := [name for name in names if name in SCENES]:
        for name, png in screenshots(scenes):
            _save(name, _with_palette(png))


def _with_palette(png: bytes) -> bytes:
    """The picture in 256 colours, which makes it a third of the size."""
    image = Image.open(BytesIO(png)).convert("RGB")
    # Other methods spend the palette on large pale areas, and band the colour bars.
    image = image.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1)
    image.save(small := BytesIO(), "png", optimize=True)
    return small.getvalue()


def _save(name: str, data: bytes) -> None:
    (IMAGES / name).write_bytes(data)
    print(f"{name:24}{len(data) / 1000:4.0f} kB")


if __name__ == "__main__":
    main()
