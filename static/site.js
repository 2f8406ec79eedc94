// Conveniences only: every page works without them, and nothing is computed here.

// A county box completes its text.
for (const box of document.querySelectorAll("[data-counties]")) {
  const completions = Object.assign(document.createElement("datalist"), { id: `${box.id}-completions` });
  box.after(completions);
  box.setAttribute("list", completions.id);
  box.addEventListener("input", async () => {
    const typed = box.value;
    const response = await fetch(`${box.dataset.counties}?${new URLSearchParams({ q: typed })}`);
    if (response.redirected) return; // the login has expired
    const answer = await response.json();
    if (box.value === typed) completions.replaceChildren(...answer.completions.map((text) => new Option("", text)));
  });
}

for (const menu of document.querySelectorAll("[data-suggest-time-zone]")) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...menu.options].some((option) => option.value === here)) menu.value = here;
}

for (const button of document.querySelectorAll("[data-copy-from]")) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const response = await fetch(button.dataset.copyFrom);
    if (response.redirected) { // to the login page, which must not be copied in the note's place
      button.textContent = "Log in again to copy";
      return;
    }
    const text = await response.text();
    if (navigator.clipboard) {
      await navigator.clipboard.writeText(text);
    } else { // an office on plain HTTP has only the older way
      const box = Object.assign(document.createElement("textarea"), { value: text });
      button.after(box);
      box.select();
      document.execCommand("copy");
      box.remove();
    }
    button.textContent = "Copied";
  });
}

// A link to something folded away unfolds it, and a link to a field puts the cursor there.
function showTarget() {
  const target = document.getElementById(location.hash.slice(1));
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  if (target?.matches("input, select, textarea")) target.focus();
  else target?.scrollIntoView();
}
showTarget();
window.addEventListener("hashchange", showTarget);

// Show that work is under way, and keep a double click from sending a form twice.
const idle = () => document.body.classList.remove("busy");
document.addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.submitter?.hasAttribute("data-download")) return;
  if (document.body.classList.contains("busy")) event.preventDefault();
  document.body.classList.add("busy");
});
document.addEventListener("keydown", (event) => event.key === "Escape" && idle());
window.addEventListener("pageshow", idle);

for (const button of document.querySelectorAll("[data-locate]")) {
  button.hidden = !(window.isSecureContext && navigator.geolocation);
  button.addEventListener("click", () => navigator.geolocation.getCurrentPosition(({ coords }) => {
    for (const axis of ["latitude", "longitude"]) button.form.elements[axis].value = coords[axis].toFixed(6);
    button.form.requestSubmit();
  }, () => { button.textContent = "The browser gave no position"; }));
}
