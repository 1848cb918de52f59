// @ts-check
// A browser that goes back shows a form as the visitor left it, above the rows of the choice before.
"use strict";

addEventListener("pageshow", (event) => {
  for (const form of event.persisted ? document.forms : []) {
    form.reset();
    form.querySelector("input")?.dispatchEvent(new Event("input"));
  }
});
