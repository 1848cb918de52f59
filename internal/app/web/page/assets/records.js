// @ts-check
// Searches and sorts the records of a static site, which has no server to ask.
"use strict";

/**
 * The fields of a record that the filters need. The others serve as sort keys.
 * @typedef {{instance: string, aliases: string[], sha256: string, tags: string[], optimal: boolean}} Names
 * @typedef {{row: HTMLTableRowElement, record: Names & Record<string, string | number | null>}} Entry
 */

/**
 * Returns a test for a whole name against a glob, or null if the text is none.
 * @param {string} pattern
 * @returns {RegExp | null}
 */
function glob(pattern) {
  if (!/[*?[]/.test(pattern)) return null;
  const parts = pattern.match(/\\.|\[[!^]?[^\][\\]+\]|./gsu) ?? [];
  const source = parts.map((part) => {
    if (part === "*" || part === "?") return part === "*" ? ".*" : ".";
    if (part.length > 2 && part[0] === "[") return part.replace(/^\[!/, "[^");
    return part.replace(/^\\(?=.)/, "").replace(/[\\^$.*+?()[\]{}|/]/, "\\$&");
  });
  try {
    return new RegExp(`^${source.join("")}$`, "u");
  } catch {
    return null;
  }
}

/**
 * Filters as the server does. Where no name matches, the search is the start of a hash.
 * @param {Entry[]} entries
 * @param {URLSearchParams} query
 * @returns {Entry[]}
 */
function matching(entries, query) {
  const search = fold(query.get("q") ?? "");
  const [pattern, tag, state] = [glob(search), query.get("tag"), query.get("state")];
  let found = entries.filter(({ record }) => [record.instance, ...record.aliases].map(fold).some((name) => name.includes(search) || pattern?.test(name)));
  if (found.length === 0 && search.length >= 4) found = entries.filter(({ record }) => record.sha256.startsWith(search));
  return found.filter(({ record }) => (!tag || record.tags.includes(tag)) && (!state || record.optimal === (state === "closed")));
}

/**
 * Has a link download some text in place of its file.
 * @param {string} id
 * @param {string} type
 * @param {string} content
 */
function offer(id, type, content) {
  const link = /** @type {HTMLAnchorElement} */ (document.getElementById(id));
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([content], { type }));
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
    const visible = sorted(matching(entries, query), key, key === sort ? 1 : -1);
    table.tBodies[0].replaceChildren(...visible.map(({ row }) => row));
    for (const button of buttons) {
      const order = key === sort ? "ascending" : "descending";
      /** @type {HTMLElement} */ (button.parentElement).ariaSort = button.dataset.sort === key ? order : null;
    }
    shown.textContent = `${visible.length} of ${entries.length} graphs`;
    offer("csv", "text/csv", table.dataset.csv + visible.map(({ row }) => row.dataset.csv).join(""));
    offer("json", "application/json", JSON.stringify(visible.map(({ record }) => record)));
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
