// The line at the foot of the page, which says what is searched and how fresh it is.

import { byId, count, element } from "./dom.js";

function indexPart({ index, unindexed }) {
  switch (index.state) {
    case "building":
      return `building the index (${Math.floor(100 * index.progress)}%), so searches are slower`;
    case "failed":
      return `the index is not updated: ${index.error}`;
    default:
      return unindexed > 0 && `${count(unindexed, "file")} scanned until indexed`;
  }
}

function show(health, ...parts) {
  const text = parts.filter(Boolean).join(" · ");
  if (byId("status").title === text) return;
  byId("status").title = text;
  byId("status").replaceChildren(element("span", { className: `light ${health}` }), text);
}

export function showStatus(status) {
  const isWatching = status.freshness === "watching";
  const isWell = isWatching && ["ready", "updating"].includes(status.index.state);
  const freshness = isWatching ? "watching for changes" : `checking every file at each search: ${status.reason}`;
  show(isWell ? "well" : "slow", count(status.files, "file"), freshness, indexPart(status));
}

export function showNoStatus(error) {
  show("down", error.status === 401 ? "Locked" : "The server does not answer, so these results may be out of date");
}
