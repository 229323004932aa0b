// A message at the foot of the window. It needs no view, so it shows wherever the page is scrolled.

const SECONDS = 25;

function initialize({ model }) {
  const text = model.get("text");
  if (!text) return;
  const toast = Object.assign(document.createElement("div"), {
    className: "srgm-toast",
    textContent: text,
  });
  toast.setAttribute("role", "alert");
  toast.style.cssText =
    "position: fixed; z-index: 10000; right: 4em; bottom: 3em; max-width: min(34em, 80vw);" +
    "max-height: 40vh; overflow: auto; padding: .8em 1em; cursor: pointer; white-space: pre-line;" +
    "font: 14px/1.45 system-ui, sans-serif; color: #222; background: #fbe9dc;" +
    "border-left: 4px solid #d55e00; box-shadow: 0 2px 10px #0006";
  document.querySelector(".srgm-toast")?.remove();
  document.body.append(toast);
  document.addEventListener("click", () => toast.remove(), { once: true, capture: true });
  setTimeout(() => toast.remove(), 1000 * SECONDS);
  model.set("text", ""); // or it would show again whenever the notebook was opened
  model.save_changes();
}

export default { initialize };
