// Asking the server.

import { recall } from "./dom.js";

// A Refusal is an error that the server has sent. Its status is 0 if the server cannot be reached.
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function get(route, params, signal) {
  const token = recall("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  let reply;
  try {
    reply = await fetch(`api/${route}?${new URLSearchParams(params)}`, { headers, signal });
  } catch (error) {
    throw signal?.aborted ? error : new Refusal(0, "Is approx serve still running?");
  }
  if (!reply.ok) {
    const body = await reply.json().catch(() => ({ error: `${reply.status} ${reply.statusText}` }));
    throw new Refusal(reply.status, body.error);
  }
  return reply;
}

export const getJSON = async (route, params, signal) => (await get(route, params, signal)).json();
export const getText = async (route, params, signal) => (await get(route, params, signal)).text();

// A Latest lets only the newest of some requests go on. The server drops a query whose client has gone.
export class Latest {
  #controller = new AbortController();

  // begin ends the request before, and returns the signal for the next.
  begin() {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}
