// Shows the server's HTML, and reports clicks on elements that have a data-action.
// A slider's action is followed by its value, which the next <output> shows as it is dragged.
// In a menu's sheet that has data-arrows, the arrow keys move to the nearest button that way.
const DIRECTIONS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}

export function render({model, el}) {
  const all = (selector) => [...el.querySelectorAll(selector)]
  let lost = null // The control that had the focus, while the HTML has none like it.
  const draw = () => {
    const isUnclaimed = document.activeElement === document.body
    const active = el.getRootNode().activeElement ?? (isUnclaimed ? lost : null)
    const [action, summary] = [active?.dataset?.action, all("summary").indexOf(active)]
    const open = all("details").map((details) => details.open)
    const scrolled = all("details[open] > .sheet").map((sheet) => sheet.scrollTop)
    el.innerHTML = model.html
    all("details").forEach((details, i) => (details.open = open[i] ?? false))
    all("details[open] > .sheet").forEach((sheet, i) => (sheet.scrollTop = scrolled[i] ?? 0))
    const focused = action ? successor(active, all("[data-action]")) : all("summary")[summary]
    lost = action && !focused ? active : null
    focused?.focus({preventScroll: true})
  }
  const closeMenus = (keep) => {
    for (const menu of all("details.menu[open]")) {
      if (keep.includes(menu)) continue
      if (menu.contains(el.getRootNode().activeElement)) menu.querySelector("summary").focus()
      menu.open = false
    }
  }
  const onOutside = (event) => {
    lost = null
    closeMenus(event.composedPath())
  }

  el.onclick = (event) => {
    const target = event.target.closest("[data-action]")
    if (!target || target.matches("input")) return
    if (!("stay" in target.dataset)) closeMenus([])
    model.send_msg(target.dataset.action)
  }
  el.oninput = ({target}) => (target.parentNode.querySelector("output").value = target.value)
  el.onchange = ({target}) => model.send_msg(`${target.dataset.action}:${target.value}`)
  el.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus([]))
  el.addEventListener("keydown", moveByArrow)
  // Opening a menu from the keyboard closes the others, as a press on it does.
  el.addEventListener("toggle", ({target}) => target.matches(".menu[open]") && closeMenus([target]), true)
  document.addEventListener("pointerdown", onOutside)
  model.on("remove", () => document.removeEventListener("pointerdown", onOutside))
  model.on("html", draw)
  draw()
}

// The control that takes an old one's place. Next and a toggle keep their words, but not their action.
function successor(old, controls) {
  const verb = (control) => control.dataset.action.split(":")[0]
  const isAlike = (control) => verb(control) === verb(old) && control.textContent === old.textContent
  const alike = controls.filter(isAlike)
  const isSame = (control) => control.dataset.action === old.dataset.action
  const found = alike.find(isSame) ?? alike[0] ?? controls.find(isSame)
  return found?.disabled ? null : found
}

function moveByArrow(event) {
  const menu = event.target.closest(".menu")
  const sheet = menu?.querySelector("[data-arrows]")
  if (!sheet || !(event.key in DIRECTIONS)) return
  event.preventDefault()
  menu.open = true
  const stops = [...sheet.querySelectorAll("button, summary")].filter((stop) => stop.checkVisibility())
  if (!sheet.contains(event.target)) {
    const chosen = stops.find((stop) => stop.matches('.choices > [aria-pressed="true"]'))
    return (chosen ?? stops[0]).focus()
  }
  const [dx, dy] = DIRECTIONS[event.key]
  const place = stops.indexOf(event.target)
  if (dx) return stops[place + dx]?.focus()
  // Rows are found in the document's order, since a sticky foot lies over those that scroll.
  const from = event.target.getBoundingClientRect()
  const ahead = (dy > 0 ? stops.slice(place + 1) : stops.slice(0, place).reverse())
    .map((stop) => ({stop, box: stop.getBoundingClientRect()}))
    .filter(({box}) => box.top !== from.top)
  const row = ahead.filter(({box}) => box.top === ahead[0].box.top)
  row.sort((a, b) => Math.abs(a.box.left - from.left) - Math.abs(b.box.left - from.left))
  row[0]?.stop.focus()
}
