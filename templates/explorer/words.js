// The page's words, from wording/*/explorer.toml, and numbers as the language writes them.

import { store } from "./store.js";

export const knows = (key) => key in store.start.words;

/** With a `count` of 1, the entry that ends in `_one` is taken if there is one. */
export function t(key, values = {}) {
  const { words } = store.start;
  const text = (values.count === 1 && words[`${key}_one`]) || words[key];
  return text.replace(/\{\{ (\w+) \}\}/g, (_, name) =>
    typeof values[name] === "number" ? number(values[name]) : values[name]);
}

export const capital = (text) => text[0].toUpperCase() + text.slice(1);

const formats = new Map();

function formatted(value, decimals, style) {
  const key = `${store.start.language} ${decimals} ${style}`;
  if (!formats.has(key)) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    formats.set(key, new Intl.NumberFormat(store.start.language, { style, ...digits, signDisplay: "negative" }));
  }
  return value === null ? "" : formats.get(key).format(value).replace("-", "−");
}

export const number = (value, decimals = 0) => formatted(value, decimals, "decimal");
export const percent = (share, decimals = 1) => formatted(share, decimals, "percent");
