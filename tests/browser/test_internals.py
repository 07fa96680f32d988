"""The internals of BokehJS that assets/scripts/internals.js uses are still there."""

KINDS = """() => {
    const view = Bokeh.index.find_one(named("network"))
    const gestures = view.canvas_view.ui_event_bus.ui_gestures
    const edges = view.renderer_views.get(named("edges"))
    const glyph = Object.getPrototypeOf(view.renderer_views.get(named("vertices")).glyph)
    return [
        Object.getPrototypeOf(gestures)._pointer_timeout,
        view.request_layout,
        view.invalidate_layout,
        Object.getPrototypeOf(edges).update_data,
        glyph._paint,
        glyph._mask_data,
        glyph.index_data,
        view.model.properties.inner_width.is_unset,
        Bokeh.Panel,
    ].map((part) => typeof part)
}"""


def test_the_internals_of_bokehjs_are_still_there(visit):
    page = visit(example="karate", view="explore").page
    page.get_by_text("All 78 edges drawn").wait_for()
    assert page.evaluate(KINDS) == [*["function"] * 7, "boolean", "object"]
