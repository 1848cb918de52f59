// @ts-check
// Searches and sorts the records of a static site, which has no server to ask.
"use strict";

/**
 * The fields of a record that the filters need. The others serve as sort keys.
 * @typedef {{instance: string, aliases: string[], sha256: string, tags: string[], optimal: boolean}} Names
 * @typedef {{row: HTMLTableRowElement, record: Names & Record<string, string | number | null>}} Entry
 */

/**
 * @param {Names} record
 * @param {URLSearchParams} query
 * @returns {boolean}
 */
function matches(record, query) {
  const search = (query.get("q") ?? "").trim().toLowerCase();
  const tag = query.get("tag");
  const state = query.get("state");
  const named = [record.instance, ...record.aliases].some((name) => name.toLowerCase().includes(search));
  return (named || record.sha256 === search) && (!tag || record.tags.includes(tag)) && (!state || record.optimal === (state === "closed"));
}

/**
 * Sorts entries that are in order of name. Unknown values go last.
 * @param {Entry[]} entries
 * @param {string} key
 * @param {number} direction 1 or -1
 * @returns {Entry[]}
 */
function sorted(entries, key, direction) {
  if (key === "instance") return direction > 0 ? entries : [...entries].reverse();
  return [...entries].sort(({ record: { [key]: a } }, { record: { [key]: b } }) => {
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    return direction * (Number(a > b) - Number(a < b));
  });
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLFormElement} form
 * @param {HTMLElement} shown
 */
function enhance(table, form, shown) {
  /** @type {Entry[]} */
  const entries = [...table.tBodies[0].rows].map((row) => ({ row, record: JSON.parse(row.dataset.record ?? "") }));
  const buttons = [...table.querySelectorAll("button")];
  const query = new URLSearchParams(location.search);

  function show() {
    const sort = query.get("sort") ?? "instance";
    const key = sort.replace(/^-/, "");
    const visible = sorted(entries, key, key === sort ? 1 : -1).filter(({ record }) => matches(record, query));
    table.tBodies[0].replaceChildren(...visible.map(({ row }) => row));
    for (const button of buttons) {
      const order = key === sort ? "ascending" : "descending";
      /** @type {HTMLElement} */ (button.parentElement).ariaSort = button.dataset.sort === key ? order : null;
    }
    shown.textContent = `${visible.length} of ${entries.length} graphs`;
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  function choose(name, value) {
    if (value) query.set(name, value);
    else query.delete(name);
    history.replaceState(null, "", `?${query}`);
    show();
  }

  for (const field of /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("[name]"))) {
    field.value = query.get(field.name) ?? "";
    field.addEventListener("input", () => choose(field.name, field.value));
  }
  for (const button of buttons) {
    button.addEventListener("click", () => choose("sort", (button.parentElement?.ariaSort === "ascending" ? "-" : "") + button.dataset.sort));
  }
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  if (location.search) show();
}

{
  const table = document.querySelector("table");
  const shown = document.getElementById("shown");
  if (table && shown) enhance(table, document.forms[0], shown);
}
