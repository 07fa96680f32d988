// The Filter control. It sends all its fields with each change; the count follows the slider here.
const TEMPLATE = `
<form class="filter" aria-label="Filter">
  <header>
    <span class="heading">Filter</span>
    <output aria-live="polite"></output>
    <button type="button" class="link" name="clear">Clear</button>
    <button type="button" class="link" name="close">Close</button>
  </header>
  <section class="threshold">
    <div class="cut">
      <select name="merge" aria-label="Rows of a pair"></select>
      <select name="amount" aria-label="Value to cut at"></select>
      <span class="bound">
        <select name="sign" aria-label="Side to keep">
          <option value=">=">at least</option><option value="<=">at most</option>
        </select>
        <input name="value" aria-label="Threshold" placeholder="any" autocomplete="off">
      </span>
    </div>
    <div class="scale">
      <div class="bars" title="Edges at each value; heights are square roots"></div>
      <input name="slider" type="range" min="0" aria-label="Threshold slider">
      <div class="ticks note"></div>
    </div>
  </section>
  <section class="rest">
    <div>
      <label>Only where (join conditions with “and”, “or”)<input name="condition" aria-label="Only where" autocomplete="off" spellcheck="false"></label>
      <div class="columns note"></div>
    </div>
    <div class="split">
      <label>Split into a series<select name="split"></select></label>
      <label>Thresholds<input name="thresholds" autocomplete="off"></label>
    </div>
  </section>
  <p role="alert"></p>
</form>`
const AT_THRESHOLDS = ">="
const whole = (number) => number.toLocaleString("en-US")
const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`

export function render({model, el}) {
  el.innerHTML = TEMPLATE
  const form = el.querySelector("form")
  const find = (selector) => form.querySelector(selector)
  const {merge, amount, sign, value, slider, condition, split, thresholds, clear, close} = form.elements
  for (const input of form.querySelectorAll("select, input:not([type])")) input.className = "bk-input"
  let sliding = false
  let sent = ""
  let awaited = false // Whether the server has yet to answer what was last sent.

  const stops = () => ({values: [], edges: [], ...model.stops})
  const keepsHigh = () => stops().sign !== "<="
  const loosest = () => (keepsHigh() ? 0 : stops().values.length - 1)
  const passes = (stop) => (keepsHigh() ? +stop >= +value.value : +stop <= +value.value)
  const bySeveral = () => split.value === AT_THRESHOLDS

  const fields = () => {
    const [column = "", absolute = ""] = model.form.amounts[amount.selectedIndex] ?? []
    const typed = [merge, sign, value, condition, split, thresholds].map((e) => [e.name, e.value])
    return {column, absolute, ...Object.fromEntries(typed)}
  }

  const drawCount = () => {
    const {values, edges} = stops()
    const {busy, problem = "", parts, edges: shown} = model.status
    const early = (sliding || busy || awaited) && !bySeveral()
    const place = value.value === "" ? (sliding ? loosest() : -1) : values.findIndex((stop) => +stop === +value.value)
    const count = early && place >= 0 ? edges[place] : shown
    find("output").textContent =
      parts && !(early && place >= 0)
        ? `${counted(parts, "part")}, side by side in Trends and Compare`
        : `${whole(count ?? model.form.edges)} of ${counted(model.form.edges, "edge")}`
    form.ariaBusy = Boolean(busy)
    find("[role=alert]").textContent = problem
  }

  const drawFields = () => {
    const {values} = stops()
    const cuts = value.value !== "" && !bySeveral()
    const kept = values.map((stop) => !cuts || passes(stop))
    find(".bars").childNodes.forEach((bar, i) => bar.classList.toggle("kept", kept[i]))
    const edge = keepsHigh() ? kept.indexOf(true) : kept.lastIndexOf(true)
    if (!sliding) slider.value = edge >= 0 ? edge : values.length - 1 - loosest()
    slider.ariaValueText = values[slider.value] ?? ""
    slider.disabled = value.disabled = bySeveral()
    amount.hidden = merge.value === "count"
    thresholds.parentNode.hidden = !bySeveral()
    clear.hidden = !(value.value || condition.value || split.value)
    drawCount()
  }

  const drawStops = () => {
    if (form.hidden) return
    const {values, edges} = stops()
    const sizes = edges.map((count, i) => count - (edges[keepsHigh() ? i + 1 : i - 1] ?? 0))
    const made = (tag, properties) => Object.assign(document.createElement(tag), properties)
    const most = Math.max(...sizes, 1)
    const heights = sizes.map((size) => (size > 0 ? Math.max(3, 100 * Math.sqrt(size / most)) : 0))
    find(".bars").replaceChildren(...heights.map((h) => made("i", {style: `height:${h}%`})))
    const last = values.length - 1
    const ticks = [...new Set([0, 1, 2, 3, 4].map((k) => Math.round((k * last) / 4)))]
    const tick = (i) => made("span", {textContent: values[i], style: `--at:${i / (last || 1)}`})
    find(".ticks").replaceChildren(...ticks.map(tick))
    find(".scale").style.cssText = `--stops:${values.length};${last < 0 ? "visibility:hidden" : ""}`
    slider.max = last
    drawFields()
  }

  const drawForm = () => {
    form.hidden = !model.form.fields
    if (form.hidden) return
    const {fields: start, amounts, merges, splits, example, columns} = model.form
    const offer = (select, pairs) => select.replaceChildren(...pairs.map(([v, text]) => new Option(text, v)))
    offer(merge, merges)
    offer(amount, amounts.map(([, , text], i) => [i, text]))
    offer(split, splits)
    for (const input of [merge, sign, value, condition, split, thresholds]) input.value = start[input.name]
    amount.value = amounts.findIndex(([name, abs]) => name === start.column && abs === start.absolute)
    sent = JSON.stringify(fields())
    merge.hidden = merges.length < 2 && merge.value === ""
    find(".threshold").hidden = !merges.length
    split.closest(".split").hidden = splits.length < 2
    condition.placeholder = `such as ${example}`
    find(".columns").textContent = find(".columns").title =
      columns.length ? `Columns: ${columns.join(", ")}` : ""
    drawStops()
  }

  const someThresholds = () => {
    const {values, edges} = stops()
    const near = (share) => {
      const gaps = edges.map((count) => Math.abs(count - share * Math.max(...edges)))
      return values[gaps.indexOf(Math.min(...gaps))]
    }
    return [...new Set([1, 0.5, 0.25, 0.1].map(near))].join(", ")
  }

  const send = () => {
    sliding = false
    if (sent !== JSON.stringify(fields())) {
      sent = JSON.stringify(fields())
      awaited = true
      model.send_msg(fields())
    }
    drawFields()
  }

  slider.oninput = () => {
    sliding = true
    value.value = +slider.value === loosest() ? "" : stops().values[slider.value]
    drawFields()
  }
  form.onchange = ({target}) => {
    if (target === merge || target === amount) value.value = thresholds.value = ""
    if ((target === merge || target === amount) && bySeveral()) split.value = ""
    if (target === split && bySeveral()) thresholds.value ||= someThresholds()
    send()
  }
  form.onsubmit = (event) => event.preventDefault()
  // JupyterLab takes these keys as they go down, so Enter causes no change event there.
  form.onkeyup = ({key, target}) => {
    if (key === "Escape") model.send_msg("close")
    if (key === "Enter" && target.type === "text") send()
  }
  clear.onclick = () => {
    value.value = condition.value = split.value = thresholds.value = ""
    send()
    close.focus()
  }
  close.onclick = () => model.send_msg("close")
  model.on("form", drawForm)
  model.on("stops", drawStops)
  model.on("status", () => {
    awaited = false
    if (!form.hidden) drawCount()
  })
  drawForm()
}
