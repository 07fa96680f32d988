// The sketch of a pattern, and its text. A drawn edit shows at once and is sent to the server, which
// alone reads and writes the text. Its reply is dropped if a later edit is already on its way.
const [WIDTH, HEIGHT, RADIUS, MOST_VERTICES, SLOP, TYPING_MS] = [320, 184, 12, 8, 6, 120]
const ARROW_KEYS = {ArrowLeft: [-8, 0], ArrowRight: [8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8]}
const OTHER = "\n"

// What a pair can be: its sign, its words, and its clauses, each with whether it runs backwards.
const LINKS = {
  edge: ["—", "U and V are joined", [["edge", false]]],
  arc: ["→", "U points to V", [["arc", false]]],
  back: ["←", "V points to U", [["arc", true]]],
  mutual: ["↔", "U and V point to each other", [["arc", false], ["arc", true]]],
  gap: ["✕", "U and V must not be joined", [["no edge", false]]],
  barred: ["↛", "U must not point to V", [["no arc", false]]],
}

const FRAME = `
  <header>
    <h3>Your pattern</h3>
    <button data-do="undo" title="Undo (Ctrl+Z)">Undo</button>
    <button data-do="redo" title="Redo (Ctrl+Shift+Z)">Redo</button>
    <button data-do="clear">Clear</button>
    <button data-do="close" class="quiet">Close</button>
  </header>
  <div class="board">
    <svg viewBox="${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}" role="group" aria-label="Sketch">
      <g class="drawing"></g><g class="ghost"></g>
    </svg>
    <button class="add" aria-label="Add a vertex" title="Add a vertex">+</button>
    <button class="tidy" data-do="tidy" title="Lay it out afresh">Tidy</button>
  </div>
  <div class="inspector"></div>
  <input class="text" aria-label="The pattern as text" placeholder="Or type it: a-b-c-a, or wheel"
    spellcheck="false" autocapitalize="off" autocomplete="off" maxlength="2000">
  <p class="mistake" role="alert" hidden></p>`

export function render({model, el}) {
  el.innerHTML = FRAME
  const [svg, drawing, ghost, inspector, field] = ["svg", ".drawing", ".ghost", ".inspector", ".text"]
    .map((selector) => el.querySelector(selector))
  // A clause is [kind, vertices, condition]. `chosen` is a vertex [v] or a pair [u, v].
  let [vertices, clauses, chosen, drag, typing] = [[], [], null, null, null]
  let serial = model.shown.serial

  const send = (message) => model.send_msg({serial: ++serial, ...message})
  const on = (at) => clauses.filter((clause) => same(clause[1], at))
  const conditionOn = (at) => [...new Set(on(at).map((clause) => clause[2]).filter(Boolean))].join(" and ")
  const linkOf = (at) => Object.keys(LINKS).find((key) => signature(clausesOf(key, at)) === signature(on(at)))
  const links = () => (model.offers.directed ? Object.keys(LINKS) : ["edge", "gap"])
  const inWords = (key, [u, v]) => LINKS[key][1].replace(/[UV]/g, (end) => vertices[end === "U" ? u : v].name)
  const focused = () => el.getRootNode().activeElement
  const shape = (at) => drawing.querySelector(`[data-at="${at}"], [data-at="${at.toReversed()}"]`)

  // Edits

  function commit() {
    clearTimeout(typing)
    typing = null
    send({vertices, clauses})
    draw()
  }
  function rewrite(at, replacement) {
    const place = clauses.findIndex((clause) => same(clause[1], at))
    clauses = clauses.filter((clause) => !same(clause[1], at))
    clauses.splice(place < 0 ? clauses.length : place, 0, ...replacement)
  }
  function addVertex(point) {
    if (vertices.length === MOST_VERTICES) return null
    const name = [..."abcdefgh"].find((letter) => vertices.every((vertex) => vertex.name !== letter))
    return vertices.push({name, ...within(point)}) - 1
  }
  function join(u, v) {
    const there = on([u, v]).filter(([kind]) => !kind.startsWith("no"))
    const returns = there.length === 1 && there[0][0] === "arc" && there[0][1][0] === v
    if (returns) rewrite([u, v], clausesOf("mutual", [v, u], there[0][2]))
    else if (!there.length) rewrite([u, v], clausesOf(model.offers.directed ? "arc" : "edge", [u, v]))
  }
  function setLink(key) {
    rewrite(chosen, clausesOf(key, chosen, conditionOn(chosen)))
    commit()
  }
  function setCondition(condition) {
    const own = chosen.length === 1 ? (condition ? [["vertex", chosen]] : []) : on(chosen)
    rewrite(chosen, own.map(([kind, at]) => [kind, at, condition]))
    commit()
  }
  function remove(at) {
    rewrite(at, [])
    if (at.length === 1) {
      vertices.splice(at[0], 1)
      clauses = clauses
        .filter((clause) => !clause[1].includes(at[0]))
        .map(([kind, ends, condition]) => [kind, ends.map((v) => v - (v > at[0])), condition])
    }
    chosen = null
    commit()
    el.querySelector(".add").focus({preventScroll: true})
  }
  function press(at) {
    const again = chosen && same(chosen, at)
    if (again && at.length === 2) return setLink(links()[(links().indexOf(linkOf(chosen)) + 1) % links().length])
    chosen = again ? null : at
    draw()
  }

  // Showing

  function draw() {
    const [at, control] = [focused()?.dataset?.at, focused()?.dataset?.control]
    const pairs = clauses.map((clause) => clause[1]).filter((ends) => ends.length === 2)
    const once = pairs.filter((ends, i) => pairs.findIndex((other) => same(other, ends)) === i)
    const prompt = make("text", {class: "prompt"}, "Click to add a vertex, or drag out an edge")
    drawing.replaceChildren(...(vertices.length ? [...once.map(drawLink), ...vertices.map(drawVertex)] : [prompt]))
    inspector.replaceChildren(...(chosen ? controls() : [make("small", {}, hint())]))
    el.querySelector(".add").disabled = vertices.length === MOST_VERTICES
    el.querySelector(".tidy").hidden = vertices.length < 3
    const refocused = at ? shape(numbers(at)) : control && inspector.querySelector(`[data-control="${control}"]`)
    if (refocused) refocused.focus({preventScroll: true})
  }
  function hint() {
    if (vertices.length === MOST_VERTICES) return `That is the most: ${MOST_VERTICES} vertices. Click a part to change it.`
    if (clauses.some((clause) => clause[1].length === 2)) return "Drag out an edge. Click any part to change it."
    return vertices.length ? "Drag from a vertex to another, or to an empty place." : ""
  }
  function part(at, label, look, ...children) {
    const condition = conditionOn(at)
    return make("g", {
      class: `${look} ${condition && "conditional"}`,
      "data-at": at,
      "aria-label": condition ? `${label}, with ${condition}` : label,
      "aria-pressed": Boolean(chosen && same(chosen, at)),
      role: "button",
      tabindex: 0,
    }, ...children)
  }
  function drawVertex({name, x, y}, v) {
    const circle = (r, look) => make("circle", {cx: x, cy: y, r, class: look})
    const isLow = y > vertices.reduce((sum, vertex) => sum + vertex.y, 0) / vertices.length
    const side = Math.abs(y) > HEIGHT / 2 - 27 ? -Math.sign(y) : isLow ? 1 : -1
    const letters = make("text", {x, y, class: "name", "font-size": Math.min(13, 38 / name.length)}, name)
    return part([v], `Vertex ${name}`, "vertex", circle(RADIUS + 7, "reach"), circle(RADIUS, "dot"), letters,
      caption(conditionOn([v]), x, y + side * (RADIUS + 8)))
  }
  function drawLink(at) {
    const [own, [from, to]] = [on(at), at.map((v) => vertices[v])]
    const heads = own.filter(([kind]) => kind.endsWith("arc")).map(([kind, [tail, head]]) =>
      make("polygon", {points: arrowhead(vertices[tail], vertices[head]), class: kind === "arc" ? "head" : "head barred"}))
    const label = linkOf(at) ? inWords(linkOf(at), at) : `The link between ${from.name} and ${to.name}`
    const look = own.every(([kind]) => kind.startsWith("no")) ? "link forbidden" : "link"
    return part(at, label, look, segment(from, to, "reach"), segment(from, to, "line"), ...heads,
      caption(conditionOn(at), (from.x + to.x) / 2, (from.y + to.y) / 2))
  }
  function controls() {
    const isVertex = chosen.length === 1
    const removal = control("button", "remove", {"aria-label": "Delete", title: "Delete"}, () => remove(chosen), "Delete")
    return [isVertex ? joiner() : linkSwitch(), conditionMenu(model.offers[isVertex ? "vertex" : "edge"]), removal]
  }
  function linkSwitch() {
    const buttons = links().map((key) => {
      const [words, short] = [inWords(key, chosen), model.offers.directed ? LINKS[key][0] : key === "edge" ? "Edge" : "No edge"]
      const state = {"aria-label": words, title: words, "aria-pressed": key === linkOf(chosen)}
      return control("button", key, state, () => setLink(key), short)
    })
    return make("div", {class: "switch"}, ...buttons)
  }
  function joiner() {
    const others = vertices.flatMap(({name}, v) => (v === chosen[0] ? [] : [new Option(name, v)]))
    const more = vertices.length < MOST_VERTICES ? [new Option("a new vertex", "new")] : []
    const joinTo = ({target}) => {
      join(chosen[0], target.value === "new" ? addVertex(freePlace(vertices)) : Number(target.value))
      commit()
    }
    const title = new Option(`Join ${vertices[chosen[0]].name} to…`, "")
    return control("select", "join", {"aria-label": "Join to"}, joinTo, title, ...others, ...more)
  }
  function conditionMenu(offered) {
    const [now, groups] = [conditionOn(chosen), Object.entries(offered)]
    if (!groups.length && !now) return make("small", {}, "")
    const own = now && !groups.some(([, conditions]) => conditions.includes(now)) ? [new Option(now)] : []
    const listed = groups.map(([label, conditions]) => make("optgroup", {label}, ...conditions.map((c) => new Option(c, c))))
    const pick = ({target}) => (target.value === OTHER ? writeCondition(target, now) : setCondition(target.value))
    const menu = control("select", "condition", {"aria-label": "Condition"}, pick,
      new Option(now ? "No condition" : "Condition…", ""), ...own, ...listed, new Option("Write one…", OTHER))
    menu.value = now
    return menu
  }
  function writeCondition(menu, value) {
    const example = Object.values(model.offers[chosen.length === 1 ? "vertex" : "edge"])[0]?.[0] ?? ""
    const names = {"aria-label": "Condition", placeholder: example, value, autocapitalize: "off"}
    const input = control("input", "condition", names, () => {})
    input.onkeydown = (event) => event.key === "Enter" && setCondition(input.value.trim())
    input.onchange = () => setTimeout(() => input.isConnected && setCondition(input.value.trim()))
    menu.replaceWith(input)
    input.focus()
  }
  function follow() {
    const shown = model.shown
    if (shown.serial < serial) return
    const names = chosen?.map((v) => vertices[v].name)
    ;({vertices, clauses} = structuredClone(shown))
    chosen = names?.map((name) => vertices.findIndex((vertex) => vertex.name === name))
    if (!chosen || chosen.includes(-1) || (chosen.length === 2 && !on(chosen).length)) chosen = null
    if (typing === null && field.value !== shown.text) field.value = shown.text
    for (const action of ["undo", "redo", "clear"]) el.querySelector(`[data-do="${action}"]`).disabled = !shown[action]
    draw()
  }
  function showMistake() {
    const [line, {cause, before, wrong, after}] = [el.querySelector(".mistake"), model.mistake]
    line.hidden = !cause
    field.setAttribute("aria-invalid", Boolean(cause))
    line.replaceChildren(wrong ? make("code", {}, before, make("mark", {}, wrong), after) : "", cause ?? "")
  }

  // The pointer. A press that hardly moves is a click; any other draws an edge.

  const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse())
  const vertexAt = (point) => {
    const gaps = vertices.map((vertex) => distance(vertex, point))
    return Math.min(...gaps) <= RADIUS + 8 ? gaps.indexOf(Math.min(...gaps)) : null
  }
  const isMoving = (from, to) => from !== null && chosen && same(chosen, [from]) && [null, from].includes(to)

  svg.onpointerdown = (event) => {
    if (event.button || !event.isPrimary) return
    const at = event.target.closest("[data-at]")?.dataset.at
    drag = {start: pointOf(event), at: at && numbers(at), moved: false}
    svg.setPointerCapture(event.pointerId)
  }
  svg.onpointermove = (event) => {
    const point = drag && pointOf(event)
    if (!drag || !(drag.moved ||= distance(point, drag.start) > SLOP)) return
    const [from, to] = [vertexAt(drag.start), vertexAt(point)]
    const ends = [vertices[from] ?? within(drag.start), (to !== from && vertices[to]) || within(point)]
    const rings = ends.map(({x, y}) => make("circle", {cx: x, cy: y, r: RADIUS + 2}))
    ghost.replaceChildren(...(isMoving(from, to) ? [rings[1]] : [segment(...ends, "line"), ...rings]))
  }
  svg.onpointercancel = () => {
    drag = null
    ghost.replaceChildren()
  }
  svg.onpointerup = (event) => {
    if (!drag) return
    const [{start, at, moved}, point] = [drag, pointOf(event)]
    const [from, to] = [vertexAt(start), vertexAt(point)]
    svg.onpointercancel()
    if (moved && isMoving(from, to)) {
      Object.assign(vertices[from], within(point))
      return commit()
    }
    const isStroke = moved && distance(within(start), within(point)) > 2 * RADIUS && (from === null || from !== to)
    if (!isStroke && (from !== null || at)) return press(from === null ? at : [from])
    if (!isStroke && chosen) {
      chosen = null
      return draw()
    }
    const u = from ?? addVertex(start)
    const v = isStroke && u !== null ? (to ?? addVertex(point)) : null
    if (v !== null) join(u, v)
    chosen = null
    commit()
  }

  // Buttons and keys

  el.querySelector(".add").onclick = () => {
    chosen = [addVertex(freePlace(vertices))]
    commit()
  }
  el.onclick = ({target}) => target.dataset?.do && send({do: target.dataset.do})
  field.oninput = () => {
    clearTimeout(typing)
    typing = setTimeout(() => {
      typing = null
      send({text: field.value})
    }, TYPING_MS)
  }
  el.onkeydown = (event) => {
    const [{key, target}, at] = [event, event.target.dataset.at && numbers(event.target.dataset.at)]
    if (target.matches("input") && key !== "Escape") return
    if ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(key)) {
      send({do: event.shiftKey || key === "y" ? "redo" : "undo"})
    } else if (key === "Escape" && chosen) {
      shape(chosen).focus()
      chosen = null
      draw()
    } else if (at && (key === "Enter" || key === " ")) {
      chosen = at
      draw()
      inspector.querySelector("[data-control]").focus()
    } else if (at && (key === "Delete" || key === "Backspace")) {
      remove(at)
    } else if (at?.length === 1 && key in ARROW_KEYS) {
      const [vertex, [dx, dy]] = [vertices[at[0]], ARROW_KEYS[key]]
      Object.assign(vertex, within({x: vertex.x + dx, y: vertex.y + dy}))
      commit()
    } else return
    event.preventDefault()
    event.stopPropagation()
  }

  model.on("shown", follow)
  model.on("offers", draw)
  model.on("mistake", showMistake)
  // On a phone the sketch opens below the network, out of sight.
  model.on("msg:custom", () => setTimeout(() => field.scrollIntoView({block: "nearest", behavior: "smooth"}), 200))
  follow()
  showMistake()
}

const numbers = (text) => text.split(",").map(Number)
const same = (a, b) => a.length === b.length && a.every((v) => b.includes(v))
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y)
const clamp = (value, most) => Math.round(Math.max(-most, Math.min(most, value)))
const within = ({x, y}) => ({x: clamp(x, WIDTH / 2 - RADIUS - 4), y: clamp(y, HEIGHT / 2 - RADIUS - 4)})
const segment = (a, b, look) => make("line", {x1: a.x, y1: a.y, x2: b.x, y2: b.y, class: look})
const signature = (clauses) => `${clauses.map(([kind, at]) => [kind, kind.endsWith("arc") ? at : ""]).sort()}`
const clausesOf = (key, at, condition = "") =>
  LINKS[key][2].map(([kind, backwards]) => [kind, backwards ? at.toReversed() : at, condition])

function make(name, attributes, ...children) {
  const isDrawn = ["g", "line", "circle", "polygon", "text"].includes(name)
  const element = isDrawn ? document.createElementNS("http://www.w3.org/2000/svg", name) : document.createElement(name)
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value)
  element.append(...children)
  return element
}

function control(name, key, attributes, act, ...children) {
  const element = make(name, {"data-control": key, ...attributes}, ...children)
  element.addEventListener(name === "button" ? "click" : "change", act)
  return element
}

function caption(text, x, y) {
  const short = text.length > 22 ? `${text.slice(0, 21)}…` : text
  return make("text", {x: clamp(x, WIDTH / 2 - 3 * short.length), y, class: "caption"}, short)
}

function arrowhead(tail, head) {
  const [dx, dy] = [head.x - tail.x, head.y - tail.y].map((side) => side / (distance(tail, head) || 1))
  const corners = [[RADIUS, 0], [RADIUS + 12, 5.5], [RADIUS + 12, -5.5]]
  return corners.map(([back, side]) => [head.x - back * dx - side * dy, head.y - back * dy + side * dx]).join(" ")
}

// Of some points on an oval, the farthest from the vertices that are there.
function freePlace(vertices) {
  const oval = Array.from({length: 24}, (_, i) => ({x: -85 * Math.sin((i + 2) * Math.PI / 12), y: -60 * Math.cos((i + 2) * Math.PI / 12)}))
  const room = (point) => Math.min(110, ...vertices.map((vertex) => distance(vertex, point)))
  return oval.reduce((best, point) => (room(point) > room(best) ? point : best))
}
