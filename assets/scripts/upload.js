// Sends chosen or dropped files to the server in chunks, each after the last was acknowledged.
// A chunk stays well under Bokeh's 20 MB message limit, even once it is base64-encoded.
const CHUNK_BYTES = 4 << 20

// The browser's own encoder is many times faster than the one that Bokeh would use.
const base64 = (blob) => new Promise((resolve, reject) => {
  const reader = new FileReader()
  reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1))
  reader.onerror = reject
  reader.readAsDataURL(blob)
})

export function render({model, el}) {
  el.innerHTML = `
    <div class="upload">
      <div class="status" hidden>
        <progress></progress><span role="status"></span><button class="link">Cancel</button>
      </div>
      <span class="note">Drop a graph anywhere, or</span>
      <button class="primary">Open files</button>
      <input type="file" multiple hidden>
      <div class="drop-zone" hidden><div>Drop to count</div></div>
    </div>`
  const [status, input, dropZone] = [".status", "input", ".drop-zone"].map((s) => el.querySelector(s))
  let batch = 0
  let onReply = () => {}

  const ask = (message) => new Promise((resolve) => {
    onReply = (reply) => reply.batch === message.batch && resolve(reply.accepted)
    model.send_msg(message)
  })

  async function send(files) {
    if (files.length === 0) return
    const mine = ++batch
    const total = files.reduce((sum, file) => sum + file.size, 0)
    const listed = files.map(({name, size}) => ({name, size}))
    let sent = 0
    try {
      if (!await ask({batch: mine, step: "begin", files: listed})) return
      for (const [index, file] of files.entries()) {
        for (let start = 0; start < file.size; start += CHUNK_BYTES) {
          status.hidden = total < CHUNK_BYTES
          status.querySelector("progress").value = sent / total
          status.querySelector("span").textContent = "Uploading"
          const chunk = file.slice(start, start + CHUNK_BYTES)
          const data = await base64(chunk)
          if (mine !== batch || !await ask({batch: mine, step: "chunk", index, data})) return
          sent += chunk.size
        }
      }
      if (mine === batch) model.send_msg({batch: mine, step: "end"})
    } catch {
      model.send_msg({batch: mine, step: "unreadable"})
    } finally {
      if (mine === batch) status.hidden = true
    }
  }

  // Files that are chosen during an upload wait for it, so that neither batch is lost.
  let queue = Promise.resolve()
  const enqueue = (files) => (queue = queue.then(() => send(files)))

  model.on("msg:custom", (reply) => onReply(reply))
  el.querySelector(".primary").onclick = () => input.click()
  status.querySelector("button").onclick = () => {
    model.send_msg({batch: batch++, step: "cancel"})
    status.hidden = true
  }
  input.onchange = () => {
    enqueue([...input.files])
    input.value = ""
  }

  const hasFiles = (event) => event.dataTransfer?.types.includes("Files")
  const onDragOver = (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    dropZone.hidden = false
  }
  dropZone.ondragleave = () => (dropZone.hidden = true)
  const onDrop = (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    dropZone.hidden = true
    enqueue([...event.dataTransfer.files])
  }
  model.on("after_render", () => {
    let page = el
    while (!page.matches(".page")) page = page.getRootNode().host
    Object.assign(page, {ondragover: onDragOver, ondrop: onDrop})
  })
}
