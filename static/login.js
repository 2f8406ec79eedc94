// Before a form is sent, ask whether the login that opened the page still holds. If not, log in over the page.
// What was typed never leaves the page until then, and nothing is stored: a request that is not confirmed is gone.
(() => {
  const { stateAt, username } = document.currentScript.dataset;
  let isAsking = false;
  let cleared = null;
  let csrfToken = "";

  async function ask() {
    const response = await fetch(stateAt);
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  // The state after a try with the dialog's password. The user may have logged in in another tab meanwhile.
  async function logIn(form) {
    const before = await ask();
    const body = new URLSearchParams(new FormData(form));
    form.elements.password.value = "";
    if (["current", "new_password"].includes(before.state) || !body.get("password")) return before;
    body.set("csrfmiddlewaretoken", before.csrf_token);
    const response = await fetch(form.action, { method: "POST", body, redirect: "manual" });
    if (response.type === "opaqueredirect") return ask();
    return { state: { 200: "refused", 429: "locked_out" }[response.status] ?? "no_answer" };
  }

  // Resolves to the server's answer once the page's own user is back, and to null if the user gives up.
  function showDialog(first, action) {
    document.body.insertAdjacentHTML("beforeend", first.dialog);
    const dialog = document.body.lastElementChild;
    const form = dialog.querySelector("form");
    const explain = (state) => {
      for (const line of dialog.querySelectorAll("[data-when]")) line.hidden = line.dataset.when !== state;
    };
    form.elements.username.value = username;
    dialog.querySelector("[data-action]").hidden = !action;
    dialog.querySelector("[data-action] strong").textContent = action;
    dialog.querySelector("[data-cancel]").addEventListener("click", () => dialog.close());
    explain(first.state);
    dialog.showModal();
    return new Promise((resolve) => {
      let confirmed = null;
      let isTrying = false;
      dialog.addEventListener("close", () => {
        dialog.remove();
        resolve(confirmed);
      });
      form.addEventListener("submit", async (event) => {
        event.preventDefault();
        if (isTrying) return;
        isTrying = true;
        const answer = await logIn(form).catch(() => ({ state: "no_answer" }));
        isTrying = false;
        if (answer.state !== "current") return explain(answer.state);
        confirmed = answer;
        dialog.close();
      });
    });
  }

  function reportNoAnswer() {
    const notice = Object.assign(document.createElement("p"), {
      id: "no-answer",
      className: "notice error no-answer",
      textContent: "The server did not answer, so nothing was sent. What you typed is still here: try again.",
    });
    notice.setAttribute("role", "alert");
    document.querySelector("main").append(notice);
  }

  async function mayGoOn(action, { asAnyone = false } = {}) {
    let answer = await ask().catch(() => null);
    document.getElementById("no-answer")?.remove();
    if (!answer) reportNoAnswer();
    else if (answer.state !== "current" && !asAnyone) {
      answer = document.querySelector(".log-in-again") ? null : await showDialog(answer, action);
    }
    if (!answer) return false;
    csrfToken = answer.csrf_token;
    for (const field of document.querySelectorAll("[name=csrfmiddlewaretoken]")) field.value = csrfToken;
    return true;
  }

  const wordsOf = (button) => button?.textContent.trim().replace(/\s+/g, " ") ?? "";

  document.addEventListener("submit", async (event) => {
    const { target: form, submitter } = event;
    if (event.defaultPrevented || form === cleared || !form.elements.csrfmiddlewaretoken) return;
    event.preventDefault();
    if (isAsking) return;
    isAsking = true;
    const goesOn = await mayGoOn(wordsOf(submitter), { asAnyone: form.hasAttribute("data-logs-out") });
    isAsking = false;
    if (!goesOn) return;
    cleared = form;
    form.requestSubmit(submitter);
    cleared = null;
  });

  document.addEventListener("htmx:confirm", async (event) => {
    event.preventDefault();
    if (await mayGoOn(wordsOf(event.detail.triggeringEvent?.submitter))) event.detail.issueRequest();
  });

  document.addEventListener("htmx:configRequest", (event) => {
    if (csrfToken) event.detail.headers["X-CSRFToken"] = csrfToken;
  });

  // A login can still end between the question and the request. The login page must not replace part of this one.
  document.addEventListener("htmx:beforeSwap", (event) => {
    const loginPage = new URL("..", new URL(stateAt, location)).pathname;
    if (new URL(event.detail.xhr.responseURL).pathname !== loginPage) return;
    event.preventDefault();
    mayGoOn("");
  });
})();
