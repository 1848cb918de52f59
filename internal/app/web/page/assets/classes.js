// @ts-check
// Searches the color classes: those on the page, or on a static site those of a script beside it.
"use strict";

const mostMatches = 200;
const finder = /** @type {HTMLFormElement} */ (document.querySelector("#classes form"));
const field = /** @type {HTMLInputElement} */ (finder.querySelector("input"));
const list = /** @type {HTMLDetailsElement} */ (document.querySelector("#classes details"));
const rows = /** @type {HTMLTableSectionElement} */ (list.querySelector("tbody"));
const outcome = /** @type {HTMLElement} */ (document.getElementById("matches"));
const listed = [...rows.rows];

/**
 * Shows the matches of a search that is not empty, and counts them.
 * @type {(search: string) => number}
 */
let find = markListed;

/**
 * @param {string} search
 * @returns {number}
 */
function markListed(search) {
  let total = 0;
  rows.replaceChildren(...listed);
  for (const row of listed) {
    const labels = [...row.querySelectorAll("li")];
    const found = labels.filter((label) => label.classList.toggle("match", search !== "" && fold(label.textContent ?? "").includes(search)));
    row.hidden = search !== "" && found.length === 0;
    total += found.length;
  }
  return total;
}

/**
 * Is called by the script of a graph that has too many vertices for its page.
 * @param {string[][]} classes the labels of each color
 */
function takeClasses(classes) {
  const folded = classes.map((labels) => labels.map(fold));
  const blank = /** @type {HTMLTableRowElement} */ (listed[0].cloneNode(true));
  find = (search) => {
    let total = 0;
    rows.replaceChildren();
    classes.forEach((labels, color) => {
      const found = labels.filter((_, place) => folded[color][place].includes(search));
      if (found.length > 0 && total < mostMatches) {
        const row = rows.appendChild(/** @type {HTMLTableRowElement} */ (blank.cloneNode(true)));
        row.cells[0].textContent = String(color + 1);
        row.cells[1].textContent = labels.length.toLocaleString("en");
        row.querySelector("ul")?.append(...found.slice(0, mostMatches - total).map((label) =>
          Object.assign(document.createElement("li"), { className: "name match", textContent: label })));
      }
      total += found.length;
    });
    return total;
  };
  show();
}

/** @param {string} source */
function loadClasses(source) {
  const script = Object.assign(document.createElement("script"), { src: source });
  script.addEventListener("error", () => (outcome.textContent = "The vertices could not be loaded"));
  document.head.append(script);
}

function show() {
  const search = fold(field.value);
  if (search === "") {
    markListed("");
    outcome.textContent = "";
  } else if (finder.dataset.src !== undefined && find === markListed) {
    outcome.textContent = "Loading…";
    if (finder.dataset.src !== "") loadClasses(finder.dataset.src);
    finder.dataset.src = "";
  } else {
    const total = find(search);
    const cut = find !== markListed && total > mostMatches ? `The first ${mostMatches} of ` : "";
    outcome.textContent = total === 1 ? "1 match" : `${cut}${total.toLocaleString("en")} matches`;
    list.open = true;
  }
}

field.addEventListener("input", show);
finder.addEventListener("submit", (event) => event.preventDefault());
finder.hidden = false;
show();
