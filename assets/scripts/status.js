// A job's progress, error or cancellation. Quick work is never shown: it would only flicker, and
// any change of size makes Bokeh reflow the page.
const QUIET_MS = 300

export function render({model, el}) {
  el.innerHTML = '<div class="status"><progress></progress><span></span><button class="link"></button></div>'
  const [line, bar, words, button] = [".status", "progress", "span", "button"].map((s) => el.querySelector(s))
  const show = (shown) => el.getRootNode().host.toggleAttribute("data-idle", !shown)
  let timer = null

  const draw = () => {
    const {kind, text = "", action = "", fraction} = model.report
    line.className = `status ${kind}`
    words.textContent = words.title = text
    words.role = kind === "failed" ? "alert" : "status"
    button.textContent = action
    bar.hidden = kind !== "working"
    if (fraction) bar.value = fraction
    else bar.removeAttribute("value")
    if (kind === "working") {
      timer ??= setTimeout(show, QUIET_MS, true)
    } else {
      clearTimeout(timer)
      timer = null
      show(kind !== "idle")
    }
  }

  button.onclick = () => model.send_msg(button.textContent)
  model.on("report", draw)
  model.on("remove", () => clearTimeout(timer))
  show(false)
  draw()
}
