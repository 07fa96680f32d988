// Quick painters for the network's edges and vertices, which `takeOverPainting` puts in place of Bokeh's.
// Bokeh sets a dozen properties of the canvas for each mark. These set only what has changed, which
// is little, since the rows are sorted by strength. Colours are 32-bit RGBA numbers.

const FEW_ROWS = 2000
const SMALLEST_DISC = 2.5 // In device pixels. Below this, a square of the same area looks the same.

const cssColour = (rgba) => `#${(rgba >>> 0).toString(16).padStart(8, "0")}`

// Bokeh repaints the whole canvas when any part changes, such as the image under the edges.
// So many rows are painted on a canvas of their own, which is used again while `state` is the same.
function remembering(paint) {
  const own = document.createElement("canvas")
  let painted = null
  return (ctx, rows, glyph, frame, state) => {
    if (rows.length < FEW_ROWS) return paint(ctx, rows, glyph, frame)
    const [{width, height}, transform] = [ctx.canvas, ctx.getTransform()]
    const wanted = `${[...state, width, height, transform]}`
    if (painted !== wanted) {
      const fresh = Object.assign(own, {width, height}).getContext("2d")
      fresh.setTransform(transform)
      paint(fresh, rows, glyph, frame)
      painted = wanted
    }
    ctx.save()
    ctx.resetTransform()
    ctx.globalAlpha = 1
    ctx.drawImage(own, 0, 0)
    ctx.restore()
  }
}

function paintSegments(ctx, rows, {sx0, sy0, sx1, sy1, line_color, line_alpha, line_width}, frame) {
  const {left, right, top, bottom} = frame
  let colour, width
  for (const i of rows) {
    const x0 = sx0[i], y0 = sy0[i], x1 = sx1[i], y1 = sy1[i]
    if (Math.max(x0, x1) < left || Math.min(x0, x1) > right) continue
    if (Math.max(y0, y1) < top || Math.min(y0, y1) > bottom) continue
    if (colour !== line_color.get(i)) ctx.strokeStyle = cssColour((colour = line_color.get(i)))
    if (width !== line_width.get(i)) ctx.lineWidth = width = line_width.get(i)
    ctx.globalAlpha = line_alpha.get(i)
    ctx.beginPath()
    ctx.moveTo(x0, y0)
    ctx.lineTo(x1, y1)
    ctx.stroke()
  }
}

function paintDiscs(ctx, rows, {sx, sy, size, fill_color, fill_alpha, line_color, line_alpha, line_width}, frame) {
  const {left, right, top, bottom} = frame
  const smallest = SMALLEST_DISC / devicePixelRatio
  let colour
  ctx.strokeStyle = cssColour(line_color.get(0))
  ctx.lineWidth = line_width.get(0)
  for (const i of rows) {
    const x = sx[i], y = sy[i], radius = size.get(i) / 2
    if (x + radius < left || x - radius > right || y + radius < top || y - radius > bottom) continue
    if (colour !== fill_color.get(i)) ctx.fillStyle = cssColour((colour = fill_color.get(i)))
    ctx.globalAlpha = fill_alpha.get(i)
    if (2 * radius < smallest) {
      const side = radius * Math.sqrt(Math.PI)
      ctx.fillRect(x - side / 2, y - side / 2, side, side)
      continue
    }
    ctx.beginPath()
    ctx.arc(x, y, radius, 0, 2 * Math.PI)
    ctx.fill()
    if (!line_alpha.get(i)) continue
    ctx.globalAlpha = line_alpha.get(i)
    ctx.stroke()
  }
}

