// Conveniences for the calculators. Nothing is computed here.

for (const button of document.querySelectorAll("[data-copy]")) {
  const box = document.getElementById(button.dataset.copy);
  button.hidden = false;
  button.addEventListener("click", async () => {
    if (navigator.clipboard) {
      await navigator.clipboard.writeText(box.value);
    } else { // an office on plain HTTP has only the older way
      box.hidden = false;
      box.select();
      document.execCommand("copy");
      box.hidden = true;
    }
    button.textContent = "Copied";
  });
}

// The systems under the fold overrule Convert's switch, so using the switch takes them back.
for (const row of document.querySelectorAll("[data-switch]")) {
  row.addEventListener("change", ({ target }) => {
    const fields = target.form.elements;
    if (!fields.direction.value) return;
    for (const side of ["source", "target"]) fields[side].value = "";
  });
}
