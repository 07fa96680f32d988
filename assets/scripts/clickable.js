// Shows the server's HTML, and reports clicks on elements that have a data-action.
export function render({model, el}) {
  const draw = () => {
    const focused = el.getRootNode().activeElement?.dataset?.action
    const open = [...el.querySelectorAll("details")].map((details) => details.open)
    el.innerHTML = model.html
    el.querySelectorAll("details").forEach((details, i) => (details.open = open[i] ?? false))
    if (focused) el.querySelector(`[data-action="${CSS.escape(focused)}"]`)?.focus()
  }
  const closeMenus = (keep) => {
    for (const menu of el.querySelectorAll("details.menu[open]")) {
      if (!keep.includes(menu)) menu.open = false
    }
  }
  const onOutside = (event) => closeMenus(event.composedPath())

  el.onclick = (event) => {
    const target = event.target.closest("[data-action]")
    if (!target) return
    if (!("stay" in target.dataset)) closeMenus([])
    model.send_msg(target.dataset.action)
  }
  el.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus([]))
  document.addEventListener("pointerdown", onOutside)
  model.on("remove", () => document.removeEventListener("pointerdown", onOutside))
  model.on("html", draw)
  draw()
}
