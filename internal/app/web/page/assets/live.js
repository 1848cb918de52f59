// @ts-check
// Keeps a page fresh without losing the visitor's place, and says so when it cannot.
"use strict";

const intervalMilliseconds = 3000;
const live = document.getElementById("live"); // the page of an outage has none
const notice = document.getElementById("notice");
const freshness = document.getElementById("freshness");
const pause = document.getElementById("pause");
let paused = false;
let answeredAt = new Date();

/**
 * Disturbs a screen reader only with a new text.
 * @param {Element | null} element
 * @param {string} text
 */
function say(element, text) {
  if (element && element.textContent !== text) element.textContent = text;
}

/**
 * @param {Node} node
 * @returns {boolean}
 */
function selected(node) {
  const selection = getSelection();
  return selection !== null && !selection.isCollapsed && selection.getRangeAt(0).intersectsNode(node);
}

/**
 * Returns what a node shares with the one that takes its place.
 * @param {Node} node
 * @returns {string}
 */
function identity(node) {
  return node instanceof Element ? `${node.nodeName} ${node.id} ${node.getAttribute("data-key")}` : node.nodeName;
}

/**
 * Makes a node like another and keeps what it can of it, so that the focus, the scrolling and
 * what is unfolded stay. Selected text stays as it is.
 * @param {Node} old
 * @param {Node} fresh
 */
function update(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue && !selected(old)) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  /** @type {ChildNode[]} */
  const spare = [...old.childNodes];
  const pairs = [...fresh.childNodes].map((node) => {
    const place = spare.findIndex((other) => identity(other) === identity(node));
    return { node, kept: place < 0 ? null : spare.splice(place, 1)[0] };
  });
  for (const node of spare) {
    if (!selected(node)) node.remove();
  }
  // To move a node takes the focus and the selection from it, so the others move around it.
  let next = old.firstChild;
  for (const { node, kept } of pairs) {
    if (kept) update(kept, node);
    if (kept && (kept === next || kept.contains(document.activeElement) || selected(kept))) next = kept.nextSibling;
    else old.insertBefore(kept ?? node, next);
  }
}

/**
 * @param {Date} time
 * @returns {string}
 */
function moment(time) {
  return `${time.toISOString().slice(0, 19).replace("T", " ")} UTC`;
}

/** @param {string} cause */
function fail(cause) {
  say(notice, `${cause}. What is below is from ${moment(answeredAt)}, and the page keeps trying.`);
  say(freshness, "Out of date");
  notice?.removeAttribute("hidden");
  live?.classList.add("stale");
  for (const heading of live?.querySelectorAll("[data-stale]") ?? []) say(heading, heading.getAttribute("data-stale") ?? "");
}

/** @returns {Promise<void>} */
async function refresh() {
  /** @type {Document | null} */
  let page = null;
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(live ? 8000 : 40000) });
    if (!live && response.status < 500) {
      paused = true; // a download leaves this page open
      return location.reload();
    }
    page = new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    // It is reported below, as is a page from a proxy.
  }
  const [fresh, cause] = [page?.getElementById("live"), page?.getElementById("cause")];
  if (!live) return;
  if (!fresh) {
    fail(cause?.textContent ?? `The server of this page, which may be the daemon, has not answered since ${moment(answeredAt)}`);
  } else if (!paused) {
    update(live, fresh);
    answeredAt = new Date();
    notice?.setAttribute("hidden", "");
    say(freshness, selected(live) ? "Refreshes, but for the selected text" : "Refreshes by itself");
  }
}

/** @returns {Promise<void>} */
async function tick() {
  if (!paused && !document.hidden) await refresh();
  if (live && !live.hasAttribute("data-refresh")) pause?.parentElement?.setAttribute("hidden", "");
  else setTimeout(tick, intervalMilliseconds);
}

pause?.addEventListener("click", () => {
  paused = !paused;
  pause.textContent = paused ? "Resume" : "Pause";
  say(freshness, "Paused");
  if (!paused) refresh();
});
pause?.parentElement?.removeAttribute("hidden");
say(freshness, "Refreshes by itself");
setTimeout(tick, intervalMilliseconds);
