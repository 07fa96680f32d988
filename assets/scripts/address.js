// Keeps the address bar in step with the page. Back and Forward move between the views.
const viewOf = (search) => new URLSearchParams(search).get("view")?.toLowerCase() ?? "census"

export function render({model}) {
  const write = () => {
    if (!model.search) return
    // A step for every move of a slider would bury the last view.
    const step = viewOf(model.search) === viewOf(location.search) ? "replaceState" : "pushState"
    history[step](null, "", model.search + location.hash)
  }
  const read = () => model.send_msg(viewOf(location.search))

  addEventListener("popstate", read)
  model.on("remove", () => removeEventListener("popstate", read))
  model.on("search", write)
  write()
}
