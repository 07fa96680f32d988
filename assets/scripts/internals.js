// Every use of BokehJS's internals, each with its reason. It is put in front of network.js.
// tests/browser/test_internals.py fails when one is gone.

// Bokeh takes a button held for 0.3 s as a long press, and then ignores the drag that follows.
function ignoreLongPresses(plotView) {
  const gestures = plotView?.canvas_view?.ui_event_bus?.ui_gestures
  if (gestures) gestures._pointer_timeout = () => {}
}

// Bokeh spends most of a recolouring on work that a renderer with thousands of rows can do without.
function takeOverPainting(plotView, renderer, paint) {
  const view = plotView?.renderer_views.get(renderer)
  if (!view?.glyph || Object.hasOwn(view.glyph, "_paint")) return
  const {glyph} = view
  const painter = remembering(paint)
  let version = 0
  glyph._paint = (ctx, rows) => {
    const {x_range, y_range} = plotView.model
    const state = [version, rows.length, x_range.start, x_range.end, y_range.start, y_range.end]
    painter(ctx, rows, glyph, plotView.frame.bbox, state)
  }

  // Its spatial index is built when a hover first needs it. The painters and the layout do not.
  const [buildIndex, bounds] = [glyph.index_data.bind(glyph), glyph.bounds()]
  Object.assign(glyph, {index_data: () => (glyph._index = null), _mask_data: null, bounds: () => bounds})
  Object.defineProperties(glyph, {
    index: {get: () => glyph._index ?? (buildIndex(), glyph._index)},
    bbox: {get: () => plotView.frame.bbox},
  })

  // The data, their length and the palette each ask for the columns to be read again. Once will do.
  const update = view.update_data.bind(view)
  let due = null
  view.update_data = () => (due ??= Promise.resolve().then(async () => {
    due = null
    await update()
    version++
  }))
}

// Bokeh does not measure a colour bar again when its title or its visibility changes.
const measureAgain = (plotView) => plotView?.request_layout(true)

// Nor does it place one again when its width or its location changes.
const placeAgain = (plotView) => plotView?.invalidate_layout()

// Reading a plot's size before it has one throws.
const hasSize = (plot) => !plot.properties.inner_width.is_unset

