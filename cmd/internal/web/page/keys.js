// The keyboard. Arrows move through the results while the search box keeps the focus.

import { byId } from "./dom.js";
import { errorsOf } from "./state.js";

export function listenToKeys(page) {
  document.addEventListener("keydown", (event) => {
    if (event.isComposing || event.ctrlKey || event.metaKey) return;
    const action = actionFor(event, page);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

// actionFor returns nothing for a key that the focused element has its own use for.
function actionFor({ key, altKey, target }, page) {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[key];
  const isTyping = target.matches("input[type=text], input[type=password]");
  if (direction && !target.matches("select, #viewer-text")) {
    return altKey ? () => allowErrors(page, errorsOf(page.state) - direction) : () => step(page, direction);
  }
  if (key === "Enter" && target.matches("#form input, body")) return () => page.openChosen();
  if (key === "Escape") return () => page.close();
  if (key === "/" && !isTyping) return () => byId("q").select();
  return null;
}

function allowErrors(page, k) {
  if (k >= 0 && k <= page.limits.k) page.change({ k: String(k) });
}

// step chooses another result. A file view that is open follows it.
function step(page, direction) {
  page.results.step(direction);
  if (page.state.file && page.results.chosen) page.open(page.results.chosen);
}
