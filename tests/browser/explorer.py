"""Driving the Explore view."""

import numpy as np

from tests.browser.driving import expect


class Explorer:
    """Reads the picture as the browser holds it, and points at things in it."""

    def __init__(self, visitor):
        self.visitor, self.page = visitor, visitor.page

    def open(self, path, edges):
        self.visitor.upload(path, shows=path.name)
        expect(self.page.locator(".drawn")).to_contain_text(f"{edges:,} edges")
        expect(self.page.locator(".drawn")).to_have_attribute("aria-busy", "false")
        expect(self.page.locator("button.row").first).to_be_visible()
        # Only once the view is framed do vertices stay put.
        self.page.wait_for_function(
            "() => named('seen').tags.at(-1) == named('camera').tags.at(-1)"
        )

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def column(self, renderer, name):
        return self.page.evaluate("([r, c]) => [...named(r).data_source.data[c]]", [renderer, name])

    def expect_column(self, renderer, name, values):
        same = "([r, c, v]) => `${[...named(r).data_source.data[c]].sort()}` == `${v.sort()}`"
        self.page.wait_for_function(same, arg=[renderer, name, list(values)])

    def view(self):
        ranges = "[named('network').x_range, named('network').y_range]"
        return self.page.evaluate(f"() => {ranges}.flatMap((r) => [r.start, r.end])")

    def pixel(self, label):
        at = self.column("vertices", "label").index(label)
        return self.pixel_at(*(self.column("vertices", axis)[at] for axis in "xy"))

    def pixel_at(self, x, y):
        x0, x1, y0, y1 = self.view()
        box = self.page.evaluate(
            "() => Bokeh.index.get_one(named('network')).el.getBoundingClientRect().toJSON()"
        )
        return np.array(
            [
                box["x"] + (x - x0) / (x1 - x0) * box["width"],
                box["y"] + (y1 - y) / (y1 - y0) * box["height"],
            ]
        )

    def drag(self, first, *others):
        self.page.mouse.move(*first)
        self.page.mouse.down()
        self.page.wait_for_timeout(400)  # A hand that hesitates for longer than Bokeh's long press.
        for point in others:
            self.page.mouse.move(*point, steps=4)
        self.page.mouse.up()

    def expect_cells(self, hint, *texts):
        expect(self.page.locator(f'.detail tr[title="{hint}"] .number')).to_have_text(list(texts))
