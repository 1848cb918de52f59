// @ts-check
// Keeps the activity page fresh without losing the visitor's place.
"use strict";

const intervalMilliseconds = 3000;
const freshness = /** @type {HTMLElement} */ (document.getElementById("freshness"));
const pause = /** @type {HTMLButtonElement} */ (document.getElementById("pause"));
let paused = false;

/**
 * Shows a state, and disturbs a screen reader only when it is a new one.
 * @param {string} state
 */
function report(state) {
  if (freshness.textContent !== state) freshness.textContent = state;
}

/**
 * Puts new content in place, and the keyboard's focus back on the same link.
 * @param {HTMLElement} fresh
 */
function replace(fresh) {
  const stale = /** @type {HTMLElement} */ (document.getElementById("live"));
  const focused = stale.contains(document.activeElement) ? document.activeElement?.getAttribute("href") : null;
  stale.replaceWith(fresh);
  [...fresh.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus({ preventScroll: true });
}

/** @returns {Promise<void>} */
async function refresh() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(10000) });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
    if (!fresh) throw new Error(response.statusText);
    if (paused) return;
    replace(fresh);
    report("Refreshes by itself");
  } catch {
    report("No answer: this may be out of date");
  }
}

/** @returns {Promise<void>} */
async function tick() {
  if (!paused && !document.hidden) await refresh();
  setTimeout(tick, intervalMilliseconds);
}

pause.addEventListener("click", () => {
  paused = !paused;
  pause.textContent = paused ? "Resume" : "Pause";
  report("Paused");
  if (!paused) refresh();
});
pause.parentElement?.removeAttribute("hidden");
report("Refreshes by itself");
setTimeout(tick, intervalMilliseconds);
