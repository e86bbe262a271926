// Building the page. Every string becomes a text node, so nothing from a file is ever taken for markup.

export const byId = (id) => document.getElementById(id);

// element returns a new one, with some properties and children. A child that is false or missing is left out.
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const button = (label, onclick) => element("button", { type: "button", onclick }, label);

// notice returns what stands in the place of results. Its kind is "empty" or "error".
export function notice(kind, title, ...children) {
  const role = kind === "error" ? "alert" : "status";
  return element("div", { className: `notice ${kind}`, role }, element("h1", {}, title), ...children);
}

// count returns "1 file" or "1,200 files".
export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

// pathLabel returns the parts of a path, less the root that all files share, with its name set off.
export function pathLabel(path, root) {
  const shown = root && path.startsWith(root) ? path.slice(root.length) : path;
  const cut = Math.max(shown.lastIndexOf("/"), shown.lastIndexOf("\\")) + 1;
  return [element("span", { className: "folder" }, shown.slice(0, cut)), element("b", {}, shown.slice(cut))];
}

// isPlainClick is false for a click that asks the browser to open a link elsewhere.
export const isPlainClick = (event) => !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

// A browser may refuse storage, and the page then forgets when it is closed.
const kept = new Map();

export function recall(key) {
  try {
    return kept.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

export function remember(key, value) {
  kept.set(key, value);
  try {
    localStorage.setItem(key, value);
  } catch {
    // It is still kept for this page.
  }
}
