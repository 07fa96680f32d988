// A browser will not load the search index from the disk, so there the box would find nothing.
if (location.protocol === "file:") document.querySelector("[role=search]").remove();
