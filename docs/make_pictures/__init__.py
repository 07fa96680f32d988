"""Makes every picture in docs/images. In a checkout, run `python -m docs.make_pictures`."""

from pathlib import Path

IMAGES = Path(__file__).resolve().parents[1] / "images"
