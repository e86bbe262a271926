// Showing text with its matches marked. A piece is some text and its kind, and a row is the pieces of one line.

import { element } from "./dom.js";

const kinds = { "=": "right", X: "wrong", I: "missing" };
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const plain = (text) => ({ text, kind: "" });

// rowsOf returns those of a line of the API, which has several if a match goes across lines.
export function rowsOf(line, marks) {
  // Marks count bytes, and text that is not UTF-8 comes with its own.
  const bytes = line.bytes ? Uint8Array.from(atob(line.bytes), (c) => c.charCodeAt(0)) : encoder.encode(line.text);
  const rows = [[]];
  let done = 0;
  const addUpTo = (end, kind) => {
    const parts = decoder.decode(bytes.subarray(done, end)).split(/\r?\n/);
    parts.forEach((text, i) => {
      if (i > 0) rows.push([]);
      if (text) rows.at(-1).push({ text, kind });
    });
    done = end;
  };
  for (const [start, end, op] of marks) {
    addUpTo(start, "");
    addUpTo(end, kinds[op]);
  }
  addUpTo(bytes.length, "");
  return rows;
}

export const textOf = (row) => row.map((piece) => piece.text).join("");

// withoutIndent keeps white space only if it is an error, or all that has matched.
export function withoutIndent(row) {
  const [first, ...rest] = row;
  const canGo = first?.kind === "" || (first?.kind === "right" && first.text.trim() !== "");
  return canGo ? [{ ...first, text: first.text.trimStart() }, ...rest] : row;
}

// clip cuts a row that is longer than so many characters down to those from a little before its first match.
export function clip(row, longest) {
  if (textOf(row).length <= longest) return row;
  const clipped = [];
  let room = longest;
  for (const [i, { text, kind }] of row.entries()) {
    const leadsToMatch = i === 0 && kind === "" && row.length > 1 && text.length > longest / 4;
    const kept = leadsToMatch ? `…${text.slice(-longest / 4)}` : text;
    clipped.push({ text: kept.slice(0, room).toWellFormed(), kind });
    room -= kept.length;
    if (room < 0) return [...clipped, plain("…")];
  }
  return clipped;
}

// codeOf returns the element that shows a row.
export function codeOf(row) {
  const nodeOf = ({ text, kind }) => (kind ? element("mark", { className: kind }, text) : text);
  return element("code", {}, ...row.map(nodeOf));
}
