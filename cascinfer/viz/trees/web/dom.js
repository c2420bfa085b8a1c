// Small helpers. Text only ever enters the page as text nodes, so no node name is read as HTML.

const $ = (selector, root = document) => root.querySelector(selector);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const percent = (share) => `${Math.round(100 * share)}%`;
const counted = (number, noun, plural = `${noun}s`) => `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;
const font = (size, weight = 400) => `${weight} ${size}px "Source Sans", system-ui, sans-serif`;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat(Infinity).filter(Boolean));
  return made;
}

// Call advance(share) on every frame, with share rising to 1.
function animate(milliseconds, advance) {
  const started = performance.now();
  (function frame() {
    const share = Math.min(1, (performance.now() - started) / milliseconds);
    advance(share);
    if (share < 1) requestAnimationFrame(frame);
  })();
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}
