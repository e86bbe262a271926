// The view of a file. It holds a window of lines, so a file of any size opens at once.

import { Latest, getText } from "./api.js";
import { button, byId, element, isPlainClick, notice, pathLabel } from "./dom.js";
import { clip, codeOf, plain, textOf } from "./marks.js";
import { urlOf } from "./state.js";

const stride = 400; // lines on each side, and for each click on more
const longestRow = 4000;

export class Viewer {
  #page;
  #requests = new Latest();
  #window = null; // { path, from, size, lines, hasMore }

  constructor(page) {
    this.#page = page;
  }

  // show makes the view fit the page's state.
  async show() {
    const path = this.#page.state.file;
    const line = this.#line();
    this.#requests.begin();
    byId("viewer").hidden = !path;
    document.body.classList.toggle("viewing", Boolean(path));
    if (!path) {
      this.#window = null;
      return;
    }
    const held = this.#window;
    const holdsLine = held?.path === path && line >= held.from && line < held.from + held.lines.length;
    if (holdsLine) {
      this.draw();
    } else {
      await this.#load(path, Math.max(line - stride, 1), 2 * stride);
    }
    byId("viewer-text").querySelector(".current")?.scrollIntoView({ block: "center" });
  }

  // reload reads the same lines again, after the files have changed.
  async reload() {
    const held = this.#window;
    await (held ? this.#load(held.path, held.from, held.size) : this.show());
  }

  #line() {
    return Math.max(parseInt(this.#page.state.line, 10) || 1, 1);
  }

  async #load(path, from, size) {
    const signal = this.#requests.begin();
    try {
      // One line more tells whether the file goes on.
      const text = await getText("file", { path, from, lines: size + 1 }, signal);
      const lines = text.split(/\r?\n/);
      if (lines.at(-1) === "") lines.pop();
      const loaded = { path, from, size, lines: lines.slice(0, size), hasMore: lines.length > size };
      if (JSON.stringify(loaded) === JSON.stringify(this.#window)) return;
      this.#window = loaded;
      this.draw();
    } catch (error) {
      if (signal.aborted) return;
      this.#window = null;
      this.#drawTitle(path);
      const why = element("p", {}, error.message);
      byId("viewer-text").replaceChildren(notice("error", "This file cannot be shown", why));
    }
  }

  #drawTitle(path) {
    byId("viewer-path").replaceChildren(...pathLabel(path, this.#page.root));
    byId("viewer-path").title = path;
  }

  // draw shows the lines that are held, with the marks of the page's results.
  draw() {
    if (!this.#window) return;
    const { path, from, size, lines, hasMore } = this.#window;
    const marked = new Map();
    for (const hit of this.#page.results.hits.filter((hit) => hit.path === path)) {
      hit.rows.forEach((row, i) => marked.set(hit.number + i, row));
    }
    const rows = lines.map((text, i) => {
      const row = marked.get(from + i);
      const stillFits = row && textOf(row) === text;
      return this.#row(from + i, stillFits ? row : [plain(text)]);
    });
    const earlier = from > 1 && button("Earlier lines", () => this.#loadEarlier());
    const later = hasMore && button("Later lines", () => this.#load(path, from, size + stride));
    const isEmpty = lines.length === 0;
    const none = isEmpty && notice("empty", from === 1 ? "This file is empty" : "This file has fewer lines");
    this.#drawTitle(path);
    byId("viewer-text").replaceChildren(...[earlier, none, ...rows, later].filter(Boolean));
  }

  async #loadEarlier() {
    const { path, from, size } = this.#window;
    const first = Math.max(from - stride, 1);
    await this.#load(path, first, size + from - first);
    byId("viewer-text").querySelectorAll(".row")[from - first]?.scrollIntoView({ block: "center" });
  }

  #row(number, row) {
    const line = String(number);
    const link = element("a", { className: "number", href: urlOf({ ...this.#page.state, line }), tabIndex: -1 }, line);
    link.onclick = (event) => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      this.#page.record({ line });
      this.draw();
    };
    const className = number === this.#line() ? "row current" : "row";
    return element("div", { className }, link, codeOf(clip(row, longestRow)));
  }
}
