// What the page shows is all in its URL, so any view can be shared. A state has a string for each of these
// names, and "" for one that is not set.

const queryNames = ["q", "k", "case", "word", "regex", "multiline", "closest", "glob"];
const names = [...queryNames, "limit", "file", "line"];

export function stateOfURL() {
  const params = new URLSearchParams(location.search);
  return Object.fromEntries(names.map((name) => [name, params.get(name) ?? ""]));
}

export function urlOf(state) {
  const params = new URLSearchParams(names.filter((name) => state[name]).map((name) => [name, state[name]]));
  return location.pathname + (params.size > 0 ? `?${params}`.replaceAll("%2F", "/") : "");
}

// queryOfForm returns the part of a state that the controls hold.
export function queryOfForm(form) {
  const valueOf = (control) => (control.type === "checkbox" ? (control.checked ? "1" : "") : control.value);
  return Object.fromEntries(queryNames.map((name) => [name, valueOf(form.elements[name])]));
}

export function fillForm(form, state) {
  for (const name of queryNames) {
    const control = form.elements[name];
    if (control.type === "checkbox") {
      control.checked = state[name] !== "";
    } else if (control.value !== state[name]) {
      control.value = state[name];
    }
  }
}

// errorsOf returns how many the server allows. For an expression that depends on its shortest string.
export const errorsOf = (state) => (state.k ? Number(state.k) : [...state.q].length < 4 ? 0 : 1);

// searchParams returns those of /api/search.
export function searchParams(state) {
  return [
    ["q", state.q],
    ["k", state.k],
    ["ignore_case", !state.case],
    ["word", Boolean(state.word)],
    ["regex", Boolean(state.regex)],
    ["multiline", Boolean(state.multiline)],
    ["sort", state.closest ? "cost" : "path"],
    ["limit", state.limit],
    ["marks", true],
    ...globsOf(state.glob).map((glob) => ["glob", glob]),
  ];
}

// globsOf turns what was typed into the API's globs, which start at the server's current folder. Here a
// word may name files or a folder, at any depth. Those that leave out come last, so that they win.
function globsOf(typed) {
  const words = typed.split(/\s+/);
  const bare = (word) => word.replace(/^!?(\.?\/)?|\/+$/g, "");
  const taken = words.filter((word) => !word.startsWith("!")).map(bare).filter(Boolean);
  const leftOut = words.filter((word) => word.startsWith("!")).map(bare).filter(Boolean);
  return [...taken.flatMap((glob) => [`**/${glob}`, `**/${glob}/**`]), ...leftOut.map((glob) => `!**/${glob}`)];
}
