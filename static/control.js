// The control table. htmx does the sorting, filtering, paging and editing; this keeps typing and focus through it.
(() => {
  const card = document.querySelector(".control");
  if (!card) return;
  const changedRows = () => [...card.querySelectorAll(".editor[data-changed]")];
  const showSelectAll = () => card.querySelector("[data-select-all]")?.removeAttribute("hidden");
  let carried = [];
  showSelectAll();

  card.addEventListener("input", (event) => event.target.closest(".editor")?.setAttribute("data-changed", ""));
  card.addEventListener("change", (event) => {
    if (!event.target.matches("[data-select-all]")) return;
    for (const box of card.querySelectorAll("[name=station]")) box.checked = event.target.checked;
  });
  card.addEventListener("keydown", (event) => {
    if (event.key === "Escape") event.target.closest(".editor")?.querySelector("[data-cancel]").click();
  });
  window.addEventListener("beforeunload", (event) => changedRows().length && event.preventDefault());

  // A row that is being edited stays through a sort, a filter or a page: in its place, or else at the top.
  card.addEventListener("htmx:beforeSwap", (event) => {
    if (event.detail.target.id === "stations") carried = changedRows();
  });
  card.addEventListener("htmx:afterSettle", (event) => {
    if (event.target.id === "stations") {
      for (const row of carried.splice(0)) {
        const plain = document.getElementById(row.id);
        if (plain) plain.replaceWith(row);
        else card.querySelector("thead").after(row);
        htmx.process(row);
      }
      showSelectAll();
    } else if (event.target.matches("tbody")) {
      (event.target.querySelector("[aria-invalid]") ?? event.target.querySelector("[name=name], [data-edit]"))?.focus();
    }
  });

  // The user's own save does not make the page's other forms stale.
  document.addEventListener("station-saved", ({ detail }) => {
    for (const version of card.querySelectorAll("[name=version]")) {
      if (version.value === String(detail.was)) version.value = detail.now;
    }
  });

  for (const name of ["htmx:responseError", "htmx:sendError"]) {
    card.addEventListener(name, (event) => {
      const notice = Object.assign(document.createElement("p"), {
        className: "notice error no-answer",
        textContent: event.detail.xhr.status === 404
          ? "That station has been removed from the project. Reload the page."
          : "The server could not do that. What you typed is still here: try again.",
      });
      notice.setAttribute("role", "alert");
      card.append(notice);
    });
  }
  card.addEventListener("htmx:beforeRequest", () => card.querySelector(".no-answer")?.remove());
})();
