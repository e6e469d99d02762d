// Reports the sliders of one panel to the cell that shows them, and lets the
// cell end as soon as it would be in anyone's way.
function (id) {
  const root = document.getElementById(id);
  const comm = globalThis.gonb_comm;
  if (!root || !comm) return;

  const idleLimit = 600e3;
  const batchLimit = 4e3; // for the last cell of "Run All", which holds up no other
  const sliders = [...root.querySelectorAll("input")];
  const cell = root.closest(".jp-Cell");
  const notebook = root.closest(".jp-NotebookPanel");
  let serial = 0;
  let ticks = 0;

  // The toolbar counts the cells of a batch, also those scrolled out of the page.
  const batch = () => {
    const text = notebook.querySelector(".jp-Notebook-ExecutionIndicator-tooltip")?.textContent;
    const [, done = 0, total = 1] = /(\d+)\/(\d+)/.exec(text ?? "") ?? [];
    return { size: Number(total), left: total - done };
  };
  const othersWait = () =>
    batch().left > 1 ||
    [...notebook.querySelectorAll(".jp-InputPrompt")].some((p) => p.textContent.includes("*") && !cell.contains(p));

  const report = () => comm.send("/" + id, [serial++, ...sliders.map((s) => s.value)].join(" "));
  const stop = () => comm.send("/" + id, "stop");
  if (!cell || !notebook || othersWait()) return stop();

  // Cells run by hand in quick succession count as a batch too, so the position decides.
  const isLast = [...notebook.querySelectorAll(".jp-CodeCell")].at(-1) === cell;
  let deadline = Date.now() + (isLast && batch().size > 1 ? batchLimit : idleLimit);
  root.addEventListener("pointermove", () => (deadline = Date.now() + idleLimit));
  const timer = setInterval(() => {
    // A notebook may take a cell out of the page while it is scrolled away, but not the cell's content.
    if (!cell.contains(root) || !notebook.isConnected || othersWait() || Date.now() > deadline) {
      clearInterval(timer);
      stop();
    } else if (++ticks % 5 === 0) {
      report();
    }
  }, 200);

  for (const slider of sliders) {
    slider.addEventListener("input", () => {
      const label = slider.dataset.labels.split(" ")[slider.value];
      slider.nextElementSibling.textContent = label;
      slider.setAttribute("aria-valuetext", label);
      deadline = Date.now() + idleLimit;
      report();
    });
  }
  root.querySelector("button").addEventListener("click", stop);
  report();
}
