// The list of results.

import { button, byId, count, element, isPlainClick, notice, pathLabel } from "./dom.js";
import { clip, codeOf, rowsOf, withoutIndent } from "./marks.js";
import { errorsOf, urlOf } from "./state.js";

const longestRow = 240;

const costLabel = (cost) => (cost === 0 ? "Exact" : count(cost, "error"));

// groupBy returns the runs of neighbours that have the same key.
function groupBy(hits, keyOf) {
  const groups = [];
  hits.forEach((hit, i) => {
    if (i === 0 || keyOf(hit) !== keyOf(hits[i - 1])) groups.push([]);
    groups.at(-1).push(hit);
  });
  return groups;
}

export class Results {
  // A hit is a line of the API, with its rows and the link that shows it.
  hits = [];
  chosen = null;
  #page;

  // The page has the state, and is told to change it or to open a hit.
  constructor(page) {
    this.#page = page;
  }

  clear(...instead) {
    this.hits = [];
    this.chosen = null;
    byId("summary").replaceChildren();
    byId("results").replaceChildren(...instead);
  }

  showError(error) {
    const titles = { 0: "The server does not answer", 400: "This cannot be searched for", 503: "No answer in time" };
    const canPass = error.status !== 400;
    const again = canPass && element("p", { className: "actions" }, button("Try again", () => this.#page.search()));
    this.clear(notice("error", titles[error.status] ?? "The search failed", element("p", {}, error.message), again));
  }

  show(reply) {
    const before = this.chosen;
    this.clear(...reply.warnings.map((warning) => element("p", { className: "warning" }, warning)));
    this.hits = reply.lines.map((line, i) => ({ ...line, rows: rowsOf(line, reply.marks[i]) }));
    if (this.hits.length === 0 && !reply.truncated) {
      byId("results").append(this.#nothingFound());
      return;
    }
    const tiers = this.#page.state.closest ? groupBy(this.hits, (hit) => hit.cost) : [this.hits];
    for (const tier of tiers) {
      if (this.#page.state.closest) {
        byId("results").append(element("h2", { className: "tier" }, costLabel(tier[0].cost)));
      }
      byId("results").append(...groupBy(tier, (hit) => hit.path).map((hits) => this.#file(hits)));
    }
    if (reply.truncated) byId("results").append(this.#cutShort(reply.cut));
    this.#summarize(reply);
    this.choose(this.find(before?.path, before?.number));
  }

  #summarize(reply) {
    const files = new Set(this.hits.map((hit) => hit.path)).size;
    const found = `${count(this.hits.length, "result")} in ${count(files, "file")}`;
    const time = reply.milliseconds < 10 ? reply.milliseconds.toFixed(1) : Math.round(reply.milliseconds);
    byId("summary").append(
      element("b", {}, found),
      reply.truncated ? element("span", { className: "cut" }, "cut short") : "",
      element("span", {}, `${time} ms`),
    );
  }

  #file(hits) {
    const title = element("h2", { title: hits[0].path }, ...pathLabel(hits[0].path, this.#page.root));
    const total = element("span", { className: "total" }, String(hits.length));
    const head = element("div", { className: "title" }, title, total);
    return element("div", { className: "file" }, head, ...hits.map((hit) => this.#link(hit)));
  }

  #link(hit) {
    const rows = hit.rows.map((row, i) => {
      const number = element("span", { className: "number" }, String(hit.number + i));
      return element("span", { className: "row" }, number, codeOf(clip(withoutIndent(row), longestRow)));
    });
    const showsCost = hit.cost > 0 && !this.#page.state.closest;
    if (showsCost) rows[0].append(element("span", { className: "cost" }, costLabel(hit.cost)));
    const href = urlOf({ ...this.#page.state, file: hit.path, line: String(hit.number) });
    hit.link = element("a", { className: "hit", href }, ...rows);
    hit.link.onclick = (event) => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      this.#page.open(hit);
    };
    return hit.link;
  }

  #cutShort(why) {
    const limit = Math.min(5 * this.hits.length, this.#page.limits.limit);
    const reasons = {
      limit: `These are the ${this.#page.state.closest ? "closest" : "first"} ${this.hits.length}, and there are more.`,
      size: "Some lines are left out, as they are too large to send.",
      time: "The time ran out before all files were searched, so there may be more, or closer ones.",
    };
    const canGrow = why === "limit" && limit > this.hits.length;
    const more = canGrow && button("Show more", () => this.#page.change({ limit: String(limit) }));
    return element("p", { id: "cut" }, reasons[why], more);
  }

  // nothingFound offers the changes that could find something.
  #nothingFound() {
    const state = this.#page.state;
    const errors = errorsOf(state);
    const offer = (label, change) => button(label, () => this.#page.change(change));
    const mayLoosen = errors < this.#page.limits.k && 2 * errors + 2 < state.q.length;
    const offers = [
      mayLoosen && offer(`Allow ${count(errors + 1, "error")}`, { k: String(errors + 1) }),
      /\S\s+\S/.test(state.q) && !state.multiline && offer("Search across lines", { multiline: "1" }),
      state.case && offer("Ignore case", { case: "" }),
      state.word && offer("Match parts of words", { word: "" }),
      state.glob && offer("Search all files", { glob: "" }),
    ];
    const within = errors === 0 ? "exactly" : `within ${count(errors, "error")}`;
    const ending = state.regex && !state.k ? "." : ` ${within}.`;
    const what = element("p", {}, "No line has ", element("q", {}, state.q), ending);
    return notice("empty", "Nothing found", what, element("p", { className: "actions" }, ...offers));
  }

  // suggest adds other spellings to the notice that nothing was found.
  suggest(words) {
    if (words.length === 0) return;
    const offers = words.map((word) => button(word, () => this.#page.change({ q: word })));
    const line = element("p", { id: "suggestions", className: "actions" }, "Did you mean", ...offers);
    byId("results").querySelector(".empty")?.append(line);
  }

  find(path, number) {
    return this.hits.find((hit) => hit.path === path && hit.number === number) ?? null;
  }

  choose(hit) {
    this.chosen?.link.removeAttribute("aria-current");
    this.chosen = hit;
    hit?.link.setAttribute("aria-current", "true");
  }

  // step chooses the next hit, or with -1 the one before.
  step(by) {
    const next = this.hits[this.chosen ? this.hits.indexOf(this.chosen) + by : 0];
    if (!next) return;
    this.choose(next);
    next.link.scrollIntoView({ block: "nearest" });
    if (document.activeElement.matches(".hit")) next.link.focus();
  }
}
