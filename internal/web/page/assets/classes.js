// @ts-check
// Searches the color classes of a page that lists every vertex.
"use strict";

/**
 * @param {HTMLFormElement} form
 * @param {HTMLInputElement} field
 * @param {HTMLDetailsElement} list
 * @param {HTMLElement} status
 */
function searchClasses(form, field, list, status) {
  const classes = [...list.querySelectorAll("tbody tr")].map((row) => ({
    row: /** @type {HTMLElement} */ (row),
    labels: [...row.querySelectorAll("li")],
  }));

  function show() {
    const search = field.value.trim().toLowerCase();
    let total = 0;
    for (const { row, labels } of classes) {
      const matches = labels.filter((label) => label.classList.toggle("match", search !== "" && (label.textContent ?? "").toLowerCase().includes(search)));
      row.hidden = search !== "" && matches.length === 0;
      total += matches.length;
    }
    status.textContent = search === "" ? "" : total === 1 ? "1 match" : `${total} matches`;
    list.open ||= search !== "";
  }

  field.addEventListener("input", show);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  show();
}

{
  const [form, list, status] = [document.forms[0], document.querySelector("details"), document.getElementById("matches")];
  const field = form.querySelector("input");
  if (field && list && status) searchClasses(form, field, list, status);
}
