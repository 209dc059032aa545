// Elements and numbers. A string only ever becomes a text node.

const find = (selector) => document.querySelector(selector);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) node.append(child);
  return node;
}

const element = (name, attributes, ...children) => filled(document.createElement(name), attributes, children);

const shape = (name, attributes, ...children) =>
  filled(document.createElementNS(find("#blank").namespaceURI, name), attributes, children);

function refill(selector, children) {
  find(selector).replaceChildren();
  filled(find(selector), {}, children);
}

/** At least this many digits, and all the whole ones. */
function number(value, digits = 4) {
  if (value !== 0 && (value < 1e-5 || value >= 1e15)) return Number(value.toPrecision(digits)).toExponential();
  const whole = String(Math.round(value)).length;
  return value.toLocaleString("en", { maximumSignificantDigits: Math.max(digits, whole) });
}

/** The least of 1, 2, 5, 10, 20 and so on that is at least `value`. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}

const extent = (values) =>
  values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);
