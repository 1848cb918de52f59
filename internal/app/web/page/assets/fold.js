// @ts-check
"use strict";

/** @type {Record<string, string>} */
const lookalikes = {
  "‘": "'", "’": "'", "ʼ": "'", "`": "'", "“": '"', "”": '"', "„": '"', "‐": "-", "–": "-", "—": "-", "−": "-",
  "ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "ß": "ss", "ς": "σ",
};

/**
 * Returns what a search compares, as the server's text.Fold does: no letter case, accents or
 * invisible characters, and plain quotes, dashes and single spaces.
 * @param {string} text
 * @returns {string}
 */
function fold(text) {
  return text.replaceAll("´", "'").normalize("NFKD").toLowerCase().replace(/[\p{Mn}\p{Cf}]/gu, "")
    .replace(/[^ -_a-~]/gu, (character) => lookalikes[character] ?? character).replace(/\s+/g, " ").trim();
}
