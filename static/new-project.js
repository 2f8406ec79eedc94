// Shows what the county proposes while it is typed. The server makes every proposal, and those of a file.
(() => {
  const form = document.querySelector("[data-start]");
  const fields = form.elements;
  const notice = form.querySelector("[data-proposal]");
  const reasonFor = (name) => form.querySelector(`[data-reason="${name}"]`);
  const proposed = () => JSON.parse(fields.proposed.value || "{}");
  const own = (name) => (fields[name].value === proposed()[name] ? "" : fields[name].value);
  let latest;

  function set(name, value) {
    if (name !== "method") fields[name].value = value;
    else for (const radio of fields.method) radio.checked = radio.value === value;
  }

  function showMethods(suitable) {
    const [shown, others] = form.querySelectorAll("[data-methods]");
    const focused = document.activeElement;
    for (const radio of [...fields.method]) {
      const list = suitable.includes(radio.value) || radio.checked ? shown : others;
      if (!list.contains(radio)) list.append(radio.closest("label"));
    }
    others.parentElement.hidden = !others.children.length;
    focused.focus();
  }

  async function propose() {
    const query = new URLSearchParams({ q: fields.counties.value, zone: own("zone"), method: own("method") });
    latest = query;
    const response = await fetch(`${fields.counties.dataset.counties}?${query}`);
    if (response.redirected) return; // the login has expired
    const { proposal, methods } = await response.json();
    if (latest !== query) return;
    for (const name of Object.keys(proposed())) {
      if (!own(name)) set(name, "");
      reasonFor(name).textContent = "";
    }
    const values = Object.entries(proposal?.values ?? {}).filter(
      ([name]) => !fields[name].value && fields[name] !== document.activeElement,
    );
    for (const [name, value] of values) {
      set(name, value);
      reasonFor(name).textContent = proposal.reasons[name];
    }
    fields.proposed.value = JSON.stringify(Object.fromEntries(values));
    notice.textContent = proposal?.explanation ?? "";
    notice.hidden = !values.length;
    if (values.length) form.querySelector("[data-system]").open = true;
    showMethods(methods);
  }

  // A person is asked for a county, unless the zone may be abroad or a file is about to propose one.
  // A program that posts the form need not give one.
  function require() {
    const isFirstLook = form.dataset.start === "county" && (fields.text.value.trim() || fields.file.files.length);
    const isLastStep = !isFirstLook && (form.dataset.start === "county" || Boolean(fields.save));
    fields.name.required = isLastStep;
    fields.counties.required = isLastStep && !/EPSG:|ESRI:|\[|office zone/i.test(fields.zone.value);
  }

  require();
  form.addEventListener("change", require, true);
  form.addEventListener("input", ({ target }) => {
    require();
    if (target.name in proposed()) { // it is the user's own now, even if it is the same
      fields.proposed.value = JSON.stringify({ ...proposed(), [target.name]: undefined });
      reasonFor(target.name).textContent = "";
    }
    if (form.dataset.start === "county" && ["counties", "zone", "method"].includes(target.name)) propose();
  });
})();
