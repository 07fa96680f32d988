// Asks the server for each offered file, one chunk after another, then hands it to the browser.
export function render({model, el}) {
  el.innerHTML = '<div class="status" hidden><progress></progress><span>Downloading</span></div>'
  const [status, bar] = [".status", "progress"].map((selector) => el.querySelector(selector))
  const coming = new Map()

  model.on("msg:custom", ({serial, name, size, data}) => {
    if (name !== undefined) coming.set(serial, {name, size, chunks: [], received: 0})
    const file = coming.get(serial)
    if (file === undefined) return
    if (data !== undefined) {
      file.chunks.push(new Blob([data]))
      file.received += data.byteLength
    }
    const finished = file.received >= file.size
    status.hidden = finished || data === undefined
    bar.value = file.received / (file.size || 1)
    if (finished) {
      coming.delete(serial)
      const url = URL.createObjectURL(new Blob(file.chunks))
      Object.assign(document.createElement("a"), {href: url, download: file.name}).click()
      setTimeout(() => URL.revokeObjectURL(url), 60_000)
    } else {
      model.send_msg(serial)
    }
  })
}
