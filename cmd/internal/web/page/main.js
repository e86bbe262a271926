// The search page. It holds the state, and keeps the URL, the controls, the results and the file view in step.

import { Latest, getJSON } from "./api.js";
import { byId, element, recall, remember } from "./dom.js";
import { listenToKeys } from "./keys.js";
import { Results } from "./results.js";
import { fillForm, queryOfForm, searchParams, stateOfURL, urlOf } from "./state.js";
import { showNoStatus, showStatus } from "./status.js";
import { Viewer } from "./viewer.js";

const typingPause = 25; // milliseconds; keys that come faster share a search
const pollPause = 500;

class Page {
  state = stateOfURL();
  results = new Results(this);
  viewer = new Viewer(this);

  // From the server's status:
  root = ""; // what every path starts with
  limits = null;
  #hasDictionary = false;
  #changes = null; // its count of them when the page last asked for results, or null if it has to ask again

  #searches = new Latest();
  #searching = Promise.resolve();
  #typingTimer = 0;
  #shown = ""; // the last reply, less its time

  async start() {
    const form = byId("form");
    form.oninput = () => this.#onInput(queryOfForm(form));
    form.onsubmit = (event) => event.preventDefault();
    byId("close").onclick = () => this.close();
    byId("unlock").onsubmit = (event) => this.#unlock(event);
    window.onpopstate = () => this.#showState(stateOfURL());
    listenToKeys(this);
    if (form.elements.q.value && !this.state.q) this.state.q = form.elements.q.value; // typed before this ran
    fillForm(form, this.state);
    for (;;) {
      if (!document.hidden || !this.limits) await this.#poll();
      await new Promise((resume) => setTimeout(resume, pollPause));
    }
  }

  // poll shows the server's status, and searches again if the files have changed.
  async #poll() {
    let status;
    try {
      status = await getJSON("status", {});
    } catch (error) {
      this.#changes = null;
      showNoStatus(error);
      if (error.status === 401) this.#lock();
      return;
    }
    showStatus(status);
    const isFirst = !this.limits || !byId("unlock").hidden;
    const hasChanged = status.changes !== this.#changes;
    this.#changes = status.changes;
    if (isFirst) {
      this.#learn(status);
      await this.#showState(this.state);
    } else if (hasChanged) {
      await this.#searching; // to end it would starve a slow search of files that keep changing
      await Promise.all([this.search({ isRefresh: true }), this.viewer.reload()]);
    }
  }

  #learn({ paths, limits, dictionary }) {
    this.root = paths.length === 1 && paths[0] ? paths[0].replace(/\/?$/, "/") : "";
    this.limits = limits;
    this.#hasDictionary = dictionary;
    const choices = Array.from({ length: limits.k + 1 }, (_, k) => element("option", {}, String(k)));
    const select = byId("form").elements.k;
    select.replaceChildren(select.options[0], ...choices);
    byId("unlock").hidden = true;
    byId("q").focus();
  }

  #lock() {
    byId("unlock-why").textContent = recall("token")
      ? "That token was not accepted."
      : "It is in the file that was given to --token-file. This browser will remember it.";
    if (!byId("unlock").hidden) return;
    this.results.clear();
    byId("welcome").hidden = true;
    byId("unlock").hidden = false;
    byId("token").focus();
  }

  #unlock(event) {
    event.preventDefault();
    remember("token", byId("token").value.trim().replace(/[^!-~]/g, "?")); // a header cannot hold those
    byId("token").value = "";
    this.#poll();
  }

  async #showState(state) {
    this.state = state;
    fillForm(byId("form"), state);
    await Promise.all([this.viewer.show(), this.search()]);
    this.results.choose(this.results.find(state.file, Number(state.line)) ?? this.results.chosen);
    this.results.chosen?.link.scrollIntoView({ block: "nearest" });
  }

  // record changes the state and the URL, and nothing that is shown.
  record(change, { isNewEntry = false } = {}) {
    this.state = { ...this.state, ...change };
    try {
      history[isNewEntry ? "pushState" : "replaceState"](null, "", urlOf(this.state));
    } catch {
      // Some browsers refuse very many changes in a row, and the next one makes up for it.
    }
  }

  #onInput(query) {
    this.state = { ...this.state, ...query, limit: "" };
    this.#searches.begin();
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.change({}), typingPause);
  }

  // change searches with a change to the state. A new query closes a file that hides the results.
  change(change) {
    this.#typingTimer = 0;
    this.record(change);
    fillForm(byId("form"), this.state);
    if (!byId("list").checkVisibility()) this.close();
    return this.search({ isRefresh: "limit" in change });
  }

  // search shows the results for the state. A refresh leaves the list where it is scrolled to.
  search({ isRefresh = false } = {}) {
    this.#searching = this.#search(isRefresh, this.#searches.begin());
    return this.#searching;
  }

  async #search(isRefresh, signal) {
    if (!this.limits || !byId("unlock").hidden) return;
    const { q } = this.state;
    document.title = q ? `${q} · approx` : "approx";
    byId("welcome").hidden = q !== "";
    byId("list").ariaBusy = "true";
    try {
      if (q) {
        await this.#show(await getJSON("search", searchParams(this.state), signal), isRefresh, signal);
      } else {
        this.results.clear();
      }
    } catch (error) {
      if (signal.aborted) return;
      this.#shown = "";
      this.results.showError(error);
    }
    byId("list").ariaBusy = "false";
  }

  async #show(reply, isRefresh, signal) {
    const shown = JSON.stringify([this.state.q, { ...reply, milliseconds: 0 }]);
    if (isRefresh && shown === this.#shown) return; // the reader may be selecting text
    this.#shown = shown;
    if (!isRefresh) this.results.choose(null);
    this.results.show(reply);
    this.viewer.draw();
    if (!isRefresh) byId("list").scrollTop = 0;
    if (reply.lines.length === 0 && this.#hasDictionary && /^\p{L}{3,100}$/u.test(this.state.q)) {
      const { query, suggestions } = await getJSON("suggest", { q: this.state.q }, signal);
      this.results.suggest(suggestions.map(({ word }) => word).filter((word) => word !== query));
    }
  }

  open(hit) {
    this.results.choose(hit);
    this.record({ file: hit.path, line: String(hit.number) }, { isNewEntry: !this.state.file });
    this.viewer.show();
  }

  // openChosen opens the chosen result, or the first, of what has been typed so far.
  async openChosen() {
    if (this.#typingTimer) {
      clearTimeout(this.#typingTimer);
      this.change({});
    }
    await this.#searching;
    const hit = this.results.chosen ?? this.results.hits[0];
    if (hit) this.open(hit);
  }

  close() {
    this.record({ file: "", line: "" });
    this.viewer.show();
    this.results.chosen?.link.scrollIntoView({ block: "nearest" });
    const wouldRaiseKeyboard = matchMedia("(pointer: coarse)").matches;
    if (!wouldRaiseKeyboard) byId("q").focus();
  }
}

// The theme is the system's until the user picks one.
function startTheme() {
  const root = document.documentElement;
  root.dataset.theme = recall("theme") ?? "";
  byId("theme").onclick = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
    remember("theme", root.dataset.theme);
  };
}

startTheme();
new Page().start();
