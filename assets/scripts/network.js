// The part of the network picture that needs to know its size in pixels: the view and the labels.
// Bokeh calls it whenever the size, the ranges, the camera or the vertices change.

const LEGEND_HEIGHT = 60
const MARGIN = 24
const LABEL_HEIGHT = 16
const LONGEST_LABEL = 28

const ruler = document.createElement("canvas").getContext("2d")
const views = new WeakMap()

export default function (parts, cause) {
  const {plot, camera, vertices} = parts
  if (!views.has(plot)) views.set(plot, {})
  const view = views.get(plot)
  if (view.moving) return
  if (cause.event_name === "reset") view.box = boundsOf(vertices.data)
  if (view.shot !== camera.tags[4]) [view.box, view.shot] = [camera.tags, camera.tags[4]]
  const isRange = cause === plot.x_range || cause === plot.y_range
  if (isRange) view.box = null // The visitor has moved the view, which is now theirs.
  clearTimeout(view.timer)
  if (isRange) view.timer = setTimeout(() => update(parts, view), 80)
  else update(parts, view)
}

function update(parts, view) {
  const {plot, vertices} = parts
  if (plot.properties.inner_width.is_unset) return
  if (Math.min(plot.inner_width, plot.inner_height) <= 5 * MARGIN) return // Hidden, for now.
  view.moving = true
  frame(plot, view)
  view.moving = false
  const zoom = pixelsPerUnit(plot) / scaleToFit(plot, boundsOf(vertices.data))
  grow(vertices, zoom)
  placeLabels(parts, zoom)
}

function boundsOf({x, y}) {
  const box = x.length > 1 ? [x[0], x[0], y[0], y[0]] : [-1, 1, -1, 1]
  for (let i = 0; i < x.length; i++) {
    box[0] = Math.min(box[0], x[i])
    box[1] = Math.max(box[1], x[i])
    box[2] = Math.min(box[2], y[i])
    box[3] = Math.max(box[3], y[i])
  }
  return box
}

const pixelsPerUnit = (plot) => plot.inner_width / (plot.x_range.end - plot.x_range.start)

function scaleToFit(plot, [x0, x1, y0, y1]) {
  const width = plot.inner_width - 4 * MARGIN
  const height = plot.inner_height - MARGIN - LEGEND_HEIGHT
  return Math.min(width / (x1 - x0), height / (y1 - y0), 1e7)
}

// Show the box that was asked for or, with none, just give both axes the same scale.
function frame(plot, {box}) {
  const {x_range, y_range, inner_width, inner_height} = plot
  const [x0, x1, y0, y1] = box ?? [x_range.start, x_range.end, y_range.start, y_range.end]
  const scale = box ? scaleToFit(plot, box) : pixelsPerUnit(plot)
  const lift = box ? (LEGEND_HEIGHT - MARGIN / 2) / 2 / scale : 0
  for (const [range, middle, pixels] of [
    [x_range, (x0 + x1) / 2, inner_width],
    [y_range, (y0 + y1) / 2 - lift, inner_height],
  ]) {
    const [start, end] = [middle - pixels / 2 / scale, middle + pixels / 2 / scale]
    const moved = Math.abs(start - range.start) + Math.abs(end - range.end)
    if (moved * scale > 0.5) range.setv({start, end})
  }
}

// Vertices swell a little as the view closes in, so that the smallest can be seen and clicked.
function grow(vertices, zoom) {
  const {size, base} = vertices.data
  const extra = 1.5 * Math.max(0, Math.min(4, Math.floor(Math.log2(zoom) + 0.3)))
  if (!size.length || Math.abs(size[0] - base[0] - extra) < 0.1) return
  for (let i = 0; i < size.length; i++) size[i] = base[i] + extra
  vertices.change.emit()
}

// Label the strongest vertices in view, each on the first side where it covers no other label.
function placeLabels({plot, vertices, lifted, labels, font}, zoom) {
  const inFocus = lifted.data.x.length > 0
  const {x, y, size, label} = (inFocus ? lifted : vertices).data
  const {inner_width: width, inner_height: height} = plot
  const scale = pixelsPerUnit(plot)
  const few = x.length <= 40
  const most = few ? 40 : Math.min(45, ((width * height) / 36000) * Math.sqrt(Math.max(1, zoom)))
  const placed = {x: [], y: [], text: [], dx: [], dy: []}
  const taken = [[width / 2, height, width, 2 * LEGEND_HEIGHT]]
  const isFree = ([cx, cy, w, h]) =>
    cx > w / 2 && cx < width - w / 2 - MARGIN && cy > h / 2 &&
    taken.every(([ox, oy, ow, oh]) => 2 * Math.abs(cx - ox) >= w + ow || 2 * Math.abs(cy - oy) >= h + oh)

  const candidates = []
  for (let i = x.length - 1; i >= 0 && candidates.length < 4 * most; i--) {
    const [sx, sy] = [(x[i] - plot.x_range.start) * scale, (plot.y_range.end - y[i]) * scale]
    if (sx < 0 || sx > width || sy < 0 || sy > height) continue
    if (candidates.length < most) taken.push([sx, sy, 0.8 * size[i], 0.8 * size[i]])
    candidates.push([i, sx, sy])
  }
  ruler.font = font
  for (const [rank, [i, sx, sy]] of candidates.entries()) {
    if (placed.x.length >= most) break
    const text = shortened(label[i])
    const w = ruler.measureText(text).width + 8
    const [across, up] = [(size[i] + w) / 2 + 1, (size[i] + LABEL_HEIGHT) / 2 + 1]
    const sides = [[0, -up], [across, 0], [-across, 0], [0, up]]
    // The very strongest are named even if that hides a neighbour.
    const clearOfLabels = ([dx, dy]) => rank < 3 && isFreeOfLabels(sx + dx, sy + dy, w)
    const side = sides.find(([dx, dy]) => isFree([sx + dx, sy + dy, w, LABEL_HEIGHT])) ?? sides.find(clearOfLabels)
    if (!side) continue
    taken.push([sx + side[0], sy + side[1], w, LABEL_HEIGHT, text])
    for (const [key, value] of Object.entries({x: x[i], y: y[i], text, dx: side[0], dy: side[1]})) {
      placed[key].push(value)
    }
  }
  labels.data = placed

  function isFreeOfLabels(cx, cy, w) {
    return taken.every(([ox, oy, ow, oh, text]) => text === undefined || 2 * Math.abs(cx - ox) >= w + ow || Math.abs(cy - oy) >= oh)
  }
}

function shortened(text) {
  const letters = [...text.replace(/\s+/g, " ")]
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : letters.join("")
}
