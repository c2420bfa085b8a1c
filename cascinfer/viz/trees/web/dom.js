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

// Keeps the keyboard's place: on the control that says the same, or else on the first action.
function replaceIfChanged(holder, children) {
  if (children.length === holder.children.length && children.every((child, place) => child.isEqualNode(holder.children[place]))) return;
  const focused = holder !== document.activeElement && holder.contains(document.activeElement) && document.activeElement;
  holder.replaceChildren(...children);
  const buttons = [...holder.querySelectorAll("button")];
  if (focused) (buttons.find((button) => button.textContent === focused.textContent) ?? $(".actions button", holder) ?? buttons[0])?.focus({ preventScroll: true });
}

// The first few items, each as spell() makes it, and how many more there are.
function someOf(items, spell, most) {
  const shown = items.length > most + 1 ? items.slice(0, most) : items;
  return [shown.map((item, place) => [place > 0 && ", ", spell(item)]), shown !== items && ` and ${(items.length - most).toLocaleString("en")} more`];
}

function saveFile(name, blob) {
  element("a", { href: URL.createObjectURL(blob), download: name }).click();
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
