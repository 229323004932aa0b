// Links that download the files that the kernel sends. Each message replaces the last.

function render({ model, el }) {
  const clear = () => {
    for (const link of el.querySelectorAll("a")) URL.revokeObjectURL(link.href);
    el.replaceChildren();
  };
  const offer = (links, buffers) => {
    clear();
    links.forEach(({ words, name }, i) => {
      const link = Object.assign(document.createElement("a"), {
        href: URL.createObjectURL(new Blob([buffers[i]], { type: "application/octet-stream" })),
        download: name,
        textContent: words,
      });
      link.style.cssText =
        "color: var(--jp-content-link-color); text-decoration: underline; margin: 0 1.5em 0 2px";
      el.append(link);
    });
  };
  model.on("msg:custom", offer);
  return () => {
    model.off("msg:custom", offer);
    clear();
  };
}

export default { render };
