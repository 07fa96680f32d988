"""Measuring how a page looks: what overlaps or overflows, and the contrast of its pixels."""

from io import BytesIO

import numpy as np
from PIL import Image

# The visible elements of the dashboard, each with the part of its box that is not scrolled away.
_PARTS = """
const parentOf = (el) => el.parentElement ?? el.getRootNode().host
const inside = (root) => [...root.querySelectorAll("*")]
    .flatMap((el) => [el, ...el.shadowRoot ? inside(el.shadowRoot) : []])
const boxOf = (el, box = el.getBoundingClientRect()) => {
    let {left, right, top, bottom} = box
    for (let up = el; up != page; up = parentOf(up)) {
        if (getComputedStyle(up).overflowX == "visible") continue
        const clip = up.getBoundingClientRect()
        ;[left, right] = [Math.max(left, clip.left), Math.min(right, clip.right)]
        ;[top, bottom] = [Math.max(top, clip.top), Math.min(bottom, clip.bottom)]
    }
    return {left, right, top, bottom}
}
const nameOf = (el) => `${el.localName}.${el.classList} ${el.textContent.slice(0, 30)}`
const shown = inside(page.shadowRoot).filter((el) => el.checkVisibility({visibilityProperty: true}))
"""
_FAULTS = """
const faults = [], edges = page.getBoundingClientRect()
if (edges.right > innerWidth + 1) faults.push("the page is wider than the window")
for (const el of [page, ...shown]) {
    const holds = ".page, .content, .top-bar, .sub-bar, .card, .explore, [role=tablist]"
    if (el.matches(holds) && el.scrollWidth > el.clientWidth + 1)
        faults.push(`${nameOf(el)} overflows by ${el.scrollWidth - el.clientWidth}`)
}
// A component that is too short for its content has what follows drawn over that.
for (const el of shown.filter((el) => el.shadowRoot && !el.matches(".bk-Figure, .bk-Canvas"))) {
    // Explore is as tall as the window, and nothing follows it.
    if (getComputedStyle(el).overflowY != "visible" || el.matches(".explore")) continue
    const inFlow = [...el.shadowRoot.children].filter((part) => part.checkVisibility()
        && !["absolute", "fixed"].includes(getComputedStyle(part).position))
    const end = Math.max(...inFlow.map((part) => part.getBoundingClientRect().bottom))
    if (end > el.getBoundingClientRect().bottom + 8) faults.push(`${nameOf(el)} is too short`)
}
// A menu lies over the page, and a sticky bar over what scrolls beneath it.
const floats = (el) => el.matches(".sheet") || getComputedStyle(el).position == "sticky"
const layerOf = (el) => (el == page || floats(el) ? el : layerOf(parentOf(el)))
const controls = shown
    .filter((el) => el.matches("button, select, input, summary, label, .noUi-target, .sheet"))
    .filter((el) => !el.matches(".bk-spin-btn")) // Inside their field by design.
    .map((el) => [el, boxOf(el)])
for (const [place, [el, a]] of controls.entries()) {
    if (a.left < edges.left - 1 || a.right > edges.right + 1)
        faults.push(`${nameOf(el)} sticks out`)
    for (const [other, b] of controls.slice(place + 1)) {
        const across = Math.min(a.right, b.right) - Math.max(a.left, b.left)
        const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top)
        const sameLayer = layerOf(el) == layerOf(other) && !el.contains(other)
        if (across > 2 && down > 2 && sameLayer) faults.push(`${nameOf(el)} is on ${nameOf(other)}`)
    }
}
return faults
"""
_INKED = """
const faded = (el) => el != page && (getComputedStyle(el).opacity < 1 || faded(parentOf(el)))
const worded = (node) => node.nodeType == Node.TEXT_NODE && /\\w{3}/.test(node.data)
return shown
    .filter((el) => el.matches("svg, .chart, select") || [...el.childNodes].some(worded))
    .filter((el) => !faded(el) && !el.closest(":disabled"))
    .map((el) => [nameOf(el), el.matches(".chart"), boxOf(el)])
"""


def _ask(page, script):
    return page.locator(".page").evaluate(f"(page) => {{ {_PARTS} {script} }}")


def layout_faults(page):
    """Overprinting and sideways overflow, once the charts have followed a resize."""
    settled = (
        "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )
    for _ in range(20):
        page.evaluate(settled)
        if not (faults := _ask(page, _FAULTS)):
            break
    return faults


def luminances(png):
    """WCAG's relative luminance of each pixel."""
    rgb = np.asarray(Image.open(BytesIO(png)).convert("RGB")) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return linear @ (0.2126, 0.7152, 0.0722)


def contrasts(page):
    """(name, luminance of the ground, contrast ratio) of each text, drawing and chart on screen."""
    before, parts = None, _ask(page, _INKED)
    while parts != before:  # The boxes must be those of the screenshot.
        picture = luminances(page.screenshot())
        before, parts = parts, _ask(page, _INKED)
    for name, is_chart, box in parts:
        top, bottom, left, right = (
            max(round(box[k]), 0) for k in ("top", "bottom", "left", "right")
        )
        pixels = picture[top:bottom, left:right]
        if min(pixels.shape) >= (100 if is_chart else 12):
            values, counts = np.unique(pixels, return_counts=True)
            ground = values[counts.argmax()]
            ratios = (values + 0.05) / (ground + 0.05)
            yield name, ground, max(ratios.max(), 1 / ratios.min())
