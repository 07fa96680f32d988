// Asks the server for an offered file, one chunk after another, then hands it to the browser.
export function render({model}) {
  let offer = null
  let chunks = []

  model.on("msg:custom", (message) => {
    if (message.name !== undefined) {
      offer = message
      chunks = []
    } else if (message.serial !== offer?.serial) {
      return
    } else if (message.data === null) {
      const url = URL.createObjectURL(new Blob(chunks))
      Object.assign(document.createElement("a"), {href: url, download: offer.name}).click()
      setTimeout(() => URL.revokeObjectURL(url), 60_000)
      chunks = []
      return
    } else {
      chunks.push(new Blob([message.data]))
    }
    model.send_msg(offer.serial)
  })
}
