// On a page that takes one file, the file can be dropped anywhere. A form's [data-on-file] button then presses itself.
(() => {
  const inputs = document.querySelectorAll("main input[type=file]");
  if (inputs.length !== 1) return;
  const [input] = inputs;
  const hasFile = (event) => event.dataTransfer?.types.includes("Files");
  const mark = (isOver) => document.body.classList.toggle("dropping", isOver);

  input.addEventListener("change", () => input.files.length && input.form.querySelector("[data-on-file]")?.click());
  document.addEventListener("dragover", (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    mark(true);
  });
  document.addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
  document.addEventListener("drop", (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    mark(false);
    if (!input.isConnected) return;
    for (let fold = input.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    input.focus();
    const isTooMany = event.dataTransfer.files.length > 1 && !input.multiple;
    input.setCustomValidity(isTooMany ? "Drop one file at a time." : "");
    if (isTooMany) {
      input.reportValidity();
      setTimeout(() => input.setCustomValidity(""), 3000);
      return;
    }
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
})();
