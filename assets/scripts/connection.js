// Says when the server is out of reach, and reloads once it is back. See app/connection.py.
const STORAGE_KEY = `escape-viz ${location.pathname}`
// After a change of network a socket can be dead and never close; only its silence tells.
const SILENT_SECONDS = 5
// A server that answers other requests may only be busy, or sending something large.
const PATIENT_SECONDS = 20

// Storage can be forbidden; the page then works, and a reload starts afresh.
function withStorage(use) {
  try {
    return use(sessionStorage)
  } catch {
    return null
  }
}

// Asking for the page itself would start a session.
const serverAnswers = () =>
  fetch("static/js/bokeh.min.js", {method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(3000)})
    .then((response) => response.ok, () => false)

export function render({model, el}) {
  el.innerHTML = `
    <div class="disconnected" hidden>
      <div><span role="alert"></span><button class="primary">Reload now</button></div>
    </div>`
  const [banner, words, button] = [".disconnected", "span", "button"].map((s) => el.querySelector(s))
  const last = withStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY))) ?? {}
  // Counted in ticks, not by the clock, so that a browser that was busy blames nobody.
  let [silent, answered] = [0, 0]
  let [closed, asking] = [false, false]

  const save = () => {
    const {key, has_files} = model
    if (key) withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify({key, has_files})))
  }
  const check = async () => {
    banner.hidden = !closed && silent < SILENT_SECONDS
    if (banner.hidden) return
    const cause = closed ? "The connection to the server is lost." : "The server is not answering."
    const text = `${cause} Reconnecting… Unless it has stopped, it keeps your graphs for ${model.kept_for}.`
    if (words.textContent !== text) words.textContent = text
    button.hidden = answered === 0
    if (asking) return
    asking = true
    answered = (await serverAnswers()) ? answered + 1 : 0
    if (answered >= (closed ? 1 : PATIENT_SECONDS)) location.reload()
    else asking = false
  }
  const onClosed = () => {
    closed = true
    check()
  }

  // Until the server has sent a key, silence means only that the page is still loading.
  let timer = null
  const start = () => (timer ??= setInterval(() => (silent++, check()), 1000))
  model.on("msg:custom", () => {
    silent = answered = 0
    check()
  })
  model.on("key", start)
  model.on("key", save)
  model.on("has_files", save)
  addEventListener("escape-viz:disconnected", () => (start(), onClosed()))
  addEventListener("pageshow", (event) => event.persisted && onClosed())
  button.onclick = () => location.reload()
  model.send_msg(last)
}
