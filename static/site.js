// Conveniences only: every page works without them, and nothing is computed here.

for (const method of document.querySelectorAll("[data-suggest-by-method]")) {
  let suggested = {};
  method.addEventListener("change", () => {
    const fields = method.form.elements;
    for (const [name, value] of Object.entries(suggested)) {
      if (fields[name].value === value) fields[name].value = "";
    }
    suggested = JSON.parse(method.dataset.suggestByMethod)[method.value] ?? {};
    for (const [name, value] of Object.entries(suggested)) fields[name].value ||= value;
  });
}

// A county box completes its text. On a new project it also fills in what the user has not.
for (const box of document.querySelectorAll("[data-counties]")) {
  const completions = Object.assign(document.createElement("datalist"), { id: `${box.id}-completions` });
  box.after(completions);
  box.setAttribute("list", completions.id);
  const notice = box.form.querySelector("[data-proposal]");
  let proposed = {};
  // A person is asked for a county, unless the zone may be abroad. A program that posts the form need not give one.
  const askForCounty = () => { box.required = !/EPSG:|ESRI:|\[/i.test(box.form.elements.zone.value); };
  if (notice) {
    askForCounty();
    box.form.addEventListener("input", askForCounty);
  }
  box.addEventListener("input", async () => {
    const typed = box.value;
    const response = await fetch(`${box.dataset.counties}?${new URLSearchParams({ q: typed })}`);
    const answer = await response.json();
    if (box.value !== typed) return;
    completions.replaceChildren(...answer.completions.map((text) => new Option("", text)));
    if (!notice) return;
    const fields = box.form.elements;
    for (const [name, value] of Object.entries(proposed)) {
      if (fields[name].value === value) fields[name].value = "";
    }
    const values = Object.entries(answer.proposal?.values ?? {});
    proposed = Object.fromEntries(values.filter(([name]) => !fields[name].value));
    for (const [name, value] of Object.entries(proposed)) fields[name].value = value;
    notice.textContent = answer.proposal?.explanation ?? "";
    notice.hidden = !Object.keys(proposed).length;
  });
}

for (const menu of document.querySelectorAll("[data-suggest-time-zone]")) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...menu.options].some((option) => option.value === here)) menu.value = here;
}

for (const button of document.querySelectorAll("[data-copy-from]")) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const text = await (await fetch(button.dataset.copyFrom)).text();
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
  if (event.submitter?.hasAttribute("data-download")) return;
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
