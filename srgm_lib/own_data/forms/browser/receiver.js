// An upload button that sends its file in pieces, each after the kernel has taken the last.

const PIECE = 1 << 19; // bytes, well under what any server or proxy refuses
const PATIENCE = 8000; // milliseconds

function render({ model, el }) {
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-widgets jupyter-button widget-upload mod-primary",
    textContent: "Upload a file",
  });
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const status = document.createElement("span");
  status.setAttribute("role", "status");
  status.className = "tex2jax_ignore mathjax_ignore";
  status.style.cssText = "margin: 0 .6em; color: var(--jp-content-font-color1)";
  el.append(button, input, status);

  let latest = null;
  let taken = () => {};
  const heard = (message) => message.upload === latest && taken();
  model.on("msg:custom", heard);

  async function deliver(piece, buffers) {
    const timer = setTimeout(() => {
      if (piece.upload !== latest) return;
      status.textContent =
        `${piece.name} has not been taken yet. The kernel may be busy. ` +
        "If it was restarted, run the notebook down to this cell and choose the file again.";
    }, PATIENCE);
    await new Promise((resolve) => {
      taken = resolve;
      model.send(piece, undefined, buffers);
    });
    clearTimeout(timer);
  }

  async function upload(file) {
    const { name, size, type, lastModified: modified } = file;
    const about = { upload: (latest = Math.random()), name, size, type, modified, start: 0 };
    const fits = size <= model.get("most_bytes");
    do {
      const share = Math.floor((100 * about.start) / Math.max(size, 1));
      status.textContent = fits ? `Sending ${name}: ${share}%` : `${name} is too large.`;
      const slice = file.slice(about.start, fits ? about.start + PIECE : 0);
      const content = await slice.arrayBuffer().catch(() => null);
      if (about.upload !== latest) return;
      await deliver({ ...about, unreadable: !content }, content?.byteLength ? [content] : []);
      about.start = content && fits ? about.start + PIECE : size;
    } while (about.start < size);
    status.textContent = "";
  }

  button.onclick = () => {
    input.value = ""; // so that a corrected file of the same name counts as a change
    input.click();
  };
  input.onchange = () => input.files.length && upload(input.files[0]);
  return () => model.off("msg:custom", heard);
}

export default { render };
