// The page's whole state is the part of its address after "#".

const PANELS = ["trade", "order", "member", "account", "holding", "series", "holder", "symbol", "load"];
const listeners = [];
let current = read();
let unwritten = null;

function read() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

export function state() {
  return current;
}

// The address with these changes. A null takes a name out.
export function link(changes) {
  const pairs = Object.entries({ ...current, ...changes }).filter(([, value]) => value != null);
  return `#${new URLSearchParams(pairs)}`;
}

// One panel is open at a time.
export function panel(changes = {}) {
  return { ...Object.fromEntries(PANELS.map((name) => [name, null])), ...changes };
}

export function panelState() {
  return Object.fromEntries(PANELS.filter((name) => name in current).map((name) => [name, current[name]]));
}

export function go(changes) {
  write();
  history.pushState(null, "", link(changes));
  changed();
}

// For what the page has done already. Browsers limit how often an address may change, so it waits.
export function note(changes) {
  current = Object.fromEntries(new URLSearchParams(link(changes).slice(1)));
  unwritten ??= setTimeout(write, 120);
}

export function onChange(listener) {
  listeners.push(listener);
}

function write() {
  if (unwritten !== null) history.replaceState(null, "", link({}));
  forget();
}

function forget() {
  clearTimeout(unwritten);
  unwritten = null;
}

function changed() {
  forget();
  current = read();
  listeners.forEach((listener) => listener());
}

addEventListener("popstate", changed);
