// Every use of BokehJS's internals, each with its reason. It is put in front of network.js.
// tests/browser/test_internals.py fails when one is gone.

// Bokeh takes a button held for 0.3 s as a long press, and then ignores the drag that follows.
function ignoreLongPresses(plotView) {
  const gestures = plotView?.canvas_view?.ui_event_bus?.ui_gestures
  if (gestures) gestures._pointer_timeout = () => {}
}

// Bokeh does not measure a colour bar again when its title or its visibility changes.
const measureAgain = (plotView) => plotView?.request_layout(true)

// Nor does it place one again when its width or its location changes.
const placeAgain = (plotView) => plotView?.invalidate_layout()

// Reading a plot's size before it has one throws.
const hasSize = (plot) => !plot.properties.inner_width.is_unset

