// The part of the network picture that needs to know its size in pixels: the view and the labels.
// Bokeh calls it whenever the size, the ranges, the camera or the vertices change.
// The tags of `camera` are a box, the manner of showing it, and a count of shots. Those of `whole`
// are a box and the count of vertices. Those of `seen` tell the server what is in view.

const [KEY_HEIGHT, TALL_KEY_HEIGHT] = [68, 102] // A bar or a list of two lines; one of four.
const NARROW = 520
const MARGIN = 24
const [NARROWEST_BAR, WIDEST_BAR] = [200, 280]
const LABEL_HEIGHT = 16
const MOST_LABELS = 40
const LONGEST_LABEL = 28
const FARTHEST_ZOOM = 0.5
const CLOSEST_ZOOMS = [20, 5000] // For small and large graphs. Past that, 32-bit positions show.

const ruler = document.createElement("canvas").getContext("2d")
const views = new WeakMap()
const headrooms = new WeakMap()
const placings = new WeakMap()
const originals = new WeakMap()

export default function (parts, cause, _, {index}) {
  const {plot, camera, whole} = parts
  if (!views.has(plot)) views.set(plot, {})
  const view = views.get(plot)
  const plotView = index.find_one(plot)
  ignoreLongPresses(plotView)
  takeOverPainting(plotView, parts.renderers[0], paintSegments)
  takeOverPainting(plotView, parts.renderers[1], paintDiscs)
  if (cause.event_name === "reset") Object.assign(view, {box: whole.tags, isExact: false})
  const [manner, shot] = camera.tags.slice(4)
  if (view.shot !== shot && (manner !== "unless moved" || view.box !== null)) {
    Object.assign(view, {box: camera.tags, isExact: manner === "exact"})
  }
  view.shot = shot
  if (hasSize(plot) && placeKeys(parts)) placeAgain(plotView)
  if (parts.bars.includes(cause)) measureAgain(plotView)
  const isRange = cause === plot.x_range || cause === plot.y_range
  if (isRange && `${sides(plot)}` === view.framed) return
  if (isRange && view.framed) view.box = null // The visitor has moved the view, which is now theirs.
  clearTimeout(view.timer)
  if (isRange) view.timer = setTimeout(() => update(parts, view), 80)
  else update(parts, view)
}

function update(parts, view) {
  const {plot, vertices, whole, seen} = parts
  if (!hasSize(plot)) return
  if (Math.min(plot.inner_width, plot.inner_height) <= 5 * MARGIN) return // Hidden, for now.
  const fit = scaleToFit(plot, whole.tags)
  limitZoom(plot, plot.inner_width / fit, whole.tags[4])
  frame(plot, view)
  view.framed = `${sides(plot)}`
  seen.tags = [...sides(plot), plot.inner_width, plot.inner_height, view.shot]
  const zoom = pixelsPerUnit(plot) / fit
  strengthen(parts, vertices.tags.length ? 1 : zoom)
  placeLabels(parts, zoom)
}

// The two keys, each a bar or a list, share the lower edge if they fit; otherwise the edges' goes to
// the top. The network is framed in the room that they leave. Returns whether anything has moved.
function placeKeys({plot, bars, lists, font}) {
  const room = plot.inner_width - 3 * MARGIN
  const shared = Math.max(NARROWEST_BAR, Math.min(WIDEST_BAR, Math.floor(room / 2)))
  if (room < 2 * MARGIN) return false // Hidden, for now.
  ruler.font = font
  const [left, right] = bars.map((bar) => Math.max(shared, ruler.measureText(bar.title).width))
  const fits = left + right <= room && !isNarrow(plot)
  const width = fits ? shared : Math.min(WIDEST_BAR, room)
  const location = fits ? "bottom_right" : "top_left"
  const taken = fits && (bars[1].visible || lists[1].visible) ? right : 0
  const places = [[room + MARGIN - taken, hasTallKey(plot) ? 4 : 2], [fits ? right : room, 2]]
  const wanted = `${[width, location, places]}`
  if (placings.get(plot) === wanted) return false
  placings.set(plot, wanted)
  bars[0].setv({width}, {sync: false})
  bars[1].setv({width, location}, {sync: false})
  lists[1].setv({location}, {sync: false})
  places.forEach(([pixels, lines], i) =>
    lists[i].setv({styles: {"--room": `${pixels}px`, "--lines": `${lines}`}}, {sync: false}))
  headrooms.set(plot, fits ? 0 : KEY_HEIGHT - MARGIN / 2)
  return true
}

function limitZoom({x_range}, span, vertices) {
  const closest = Math.max(CLOSEST_ZOOMS[0], Math.min(CLOSEST_ZOOMS[1], vertices / 2))
  x_range.setv({min_interval: span / closest, max_interval: span / FARTHEST_ZOOM}, {sync: false})
}

const sides = ({x_range, y_range}) => [x_range.start, x_range.end, y_range.start, y_range.end]
const isNarrow = (plot) => plot.inner_width < NARROW
const hasTallKey = (plot) => isNarrow(plot) && plot.inner_height > 4 * TALL_KEY_HEIGHT
const footroom = (plot) => (hasTallKey(plot) ? TALL_KEY_HEIGHT : KEY_HEIGHT)
const headroom = (plot) => headrooms.get(plot) ?? 0
const pixelsPerUnit = (plot) => plot.inner_width / (plot.x_range.end - plot.x_range.start)

function scaleToFit(plot, [x0, x1, y0, y1]) {
  const width = plot.inner_width - (isNarrow(plot) ? 2.5 : 4) * MARGIN
  const height = plot.inner_height - MARGIN - footroom(plot) - headroom(plot)
  return Math.min(width / (x1 - x0), height / (y1 - y0), 1e7)
}

// Show the box that was asked for or, with none, just give both axes the same scale.
function frame(plot, {box, isExact}) {
  const {x_range, y_range, inner_width, inner_height} = plot
  const [x0, x1, y0, y1] = box ?? sides(plot)
  const tight = Math.min(inner_width / (x1 - x0), inner_height / (y1 - y0))
  const scale = !box ? pixelsPerUnit(plot) : isExact ? tight : scaleToFit(plot, box)
  const lift = box && !isExact ? (footroom(plot) - MARGIN / 2 - headroom(plot)) / 2 / scale : 0
  for (const [range, middle, pixels] of [
    [x_range, (x0 + x1) / 2, inner_width],
    [y_range, (y0 + y1) / 2 - lift, inner_height],
  ]) {
    const [start, end] = [middle - pixels / 2 / scale, middle + pixels / 2 / scale]
    const moved = Math.abs(start - range.start) + Math.abs(end - range.end)
    if (moved * scale > 0.5) range.setv({start, end})
  }
}

// As the view closes in there is more room, so vertices swell and faint edges darken.
function strengthen({vertices, edges}, zoom) {
  const step = Math.max(0, Math.min(5, Math.floor(Math.log2(zoom) + 0.3)))
  restyle(vertices, "size", step, (size) => size + 1.3 * step)
  restyle(vertices, "rim", step, (rim) => (step > 1 ? 1 : rim))
  restyle(edges, "alpha", step, (alpha) => alpha ** (1 / (1 + 0.04 * step * Math.max(0, step - 1))))
}

// In place, so that nothing is sent back to the server.
function restyle(source, name, step, change) {
  const column = source.data[name]
  if (!originals.has(column)) originals.set(column, {step: 0, values: Array.from(column)})
  const original = originals.get(column)
  if (original.step === step) return
  original.step = step
  original.values.forEach((value, i) => (column[i] = change(value)))
  source.change.emit()
}

// Label the strongest vertices in view, on whichever side covers no label and no strong vertex.
function placeLabels({plot, vertices, highlighted, labels, font}, zoom) {
  const inFocus = highlighted.data.x.length > 0
  const {x, y, size, label} = (inFocus ? highlighted : vertices).data
  const {inner_width: width, inner_height: height} = plot
  const scale = pixelsPerUnit(plot)
  const few = x.length <= MOST_LABELS
  const room = (Math.sqrt(width * height) / 48) * Math.sqrt(Math.max(1, zoom))
  const most = few ? MOST_LABELS : Math.min(MOST_LABELS, room)
  const air = few ? 0 : inFocus ? 8 : 18
  const tooWeak = few || inFocus || zoom > 1.5 ? 0 : size[0]

  const candidates = []
  for (let i = x.length - 1; i >= 0 && size[i] > tooWeak && candidates.length < 12 * most; i--) {
    const [cx, cy] = [(x[i] - plot.x_range.start) * scale, (plot.y_range.end - y[i]) * scale]
    if (cx > 0 && cx < width && cy > 0 && cy < height - footroom(plot)) {
      candidates.push({i, cx, cy, w: 0.8 * size[i], h: 0.8 * size[i]})
    }
  }
  const strong = candidates.slice(0, most)
  const taken = []
  const placed = {x: [], y: [], text: [], dx: [], dy: []}
  const isInside = ({cx, cy, w, h}) =>
    cx > w / 2 && cx < width - w / 2 - MARGIN &&
    cy > headroom(plot) + h / 2 && cy < height - footroom(plot) - h / 2
  ruler.font = font
  for (const [rank, {i, cx, cy}] of candidates.entries()) {
    if (taken.length >= most) break
    const text = shortened(label[i])
    const [w, h] = [ruler.measureText(text).width + 8, LABEL_HEIGHT]
    const [across, up] = [(size[i] + w) / 2 + 1, (size[i] + h) / 2 + 1]
    const gap = rank < 3 ? 0 : air
    const corners = rank < 3 ? [-up, up].flatMap((dy) => [[across - 4, dy], [4 - across, dy]]) : []
    const free = [[0, -up], [across, 0], [-across, 0], [0, up], ...corners]
      .map(([dx, dy]) => ({dx, dy, cx: cx + dx, cy: cy + dy, w, h}))
      .filter((box) => isInside(box) && taken.every((other) => areApart(box, other, gap)))
    const clear = free.find((box) => strong.every((vertex) => areApart(box, vertex, 0)))
    const sparing = (box) => strong.slice(0, 3).every((vertex) => areApart(box, vertex, 0))
    const box = clear ?? (rank < 3 ? (free.find(sparing) ?? free[0]) : undefined)
    if (!box) continue
    taken.push(box)
    for (const [key, value] of Object.entries({x: x[i], y: y[i], text, dx: box.dx, dy: box.dy})) {
      placed[key].push(value)
    }
  }
  labels.data = placed
}

const areApart = (a, b, gap) =>
  Math.abs(a.cx - b.cx) >= (a.w + b.w) / 2 + gap || Math.abs(a.cy - b.cy) >= (a.h + b.h) / 2 + gap

function shortened(text) {
  const letters = [...text.replace(/\s+/g, " ")]
  if (letters.length > LONGEST_LABEL) letters.splice(LONGEST_LABEL - 1, Infinity, "…")
  return letters.join("")
}
