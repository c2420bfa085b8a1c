// Shows one slide of a deck (viz/lessons/deck.py) at a time. It is loaded after drawing.js.

const MOST_FIGURES = 8;
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const MILLISECONDS_A_DRAW = 600;
const BOOKMARK = "cascinfer-slide";
// These need the arrows themselves. The list of lessons has Up and Down, so it can spare Left and Right.
const STEERED = "textarea, input:not([type=range], [type=radio]), [role=radiogroup], [role=listbox], [role=menu]";

function html(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

function figuresOf({ figures }) {
  const all = figures.map(({ title, value, tone }) => html("span", `figure ${tone}`, html("b", "", title), " ", value));
  if (all.length <= MOST_FIGURES) return all;
  const rest = all.splice(MOST_FIGURES - 1);
  const more = html("button", "figure", `and ${rest.length} more`);
  more.onclick = () => {
    more.replaceWith(...rest);
    Object.assign(rest[0], { tabIndex: -1 }).focus();
  };
  return [...all, more];
}

// The slide at which this tab left this very deck, before a reload or a visit to another page.
function bookmarkIn(deck) {
  const [id, position] = (sessionStorage.getItem(BOOKMARK) ?? "").split(" ");
  return id === deck.id ? Number(position) || 0 : 0;
}

// Only the marks that this slide uses.
function legendOf(deck, slide) {
  const entries = (words, kinds, draw) => Object.keys(words).filter((kind) => kinds.includes(kind)).map((kind) => {
    const entry = html("span", "entry", words[kind]);
    const sample = add(entry, "svg", { viewBox: "0 0 34 26", "aria-hidden": true });
    draw(sample, kind);
    entry.prepend(sample);
    return entry;
  });
  const legend = slide.legend ?? deck.legend;
  const kinds = (marks, drawn) => [...Object.values(marks ?? {}), ...drawn.map(({ kind }) => kind)];
  return [
    ...entries(legend.nodes, kinds(slide.nodeKinds, slide.timeline.nodes), (svg, kind) => drawGlyph(svg, kind, 21, 13, 8)),
    ...entries(legend.edges, kinds(slide.edgeKinds, slide.timeline.edges), (svg, kind) => drawEdge(svg, kind, [{ x: 2, y: 13 }, { x: 32, y: 13 }], 0)),
  ];
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".slides");
  const find = (selector) => root.querySelector(selector);
  const deck = JSON.parse(data);
  const last = deck.slides.length - 1;
  root.stop?.();
  // A rerun that brings the same deck must not lose the place in it.
  if (root.shownData !== data) Object.assign(root, { shownData: data, position: bookmarkIn(deck) });
  root.classList.toggle("dated", "dated" in deck);
  let shownDraw = 0;
  let playing = null;

  function show(position = root.position) {
    root.position = Math.max(0, Math.min(last, position));
    sessionStorage.setItem(BOOKMARK, `${deck.id} ${root.position}`);
    const slide = deck.slides[root.position];
    find(".headline").textContent = slide.headline;
    find(".explanation").textContent = slide.explanation;
    find(".position").textContent = `${root.position + 1} of ${last + 1}`;
    find(".timeline-title").textContent = slide.caption ?? "Along the steps";
    find(".link-label").textContent = deck.linkLabel ? `edges show their ${deck.linkLabel}` : "";
    // A disabled button would lose the keyboard's focus.
    find(".back").ariaDisabled = root.position === 0;
    find(".next").textContent = root.position === last ? "Next lesson" : "Next";
    Object.assign(find("input"), { max: last, value: root.position });
    find(".figures").replaceChildren(...figuresOf(slide));
    find(".legend").replaceChildren(...legendOf(deck, slide));
    find(".draws").hidden = !slide.draws?.length;
    shownDraw = 0;
    play(false);
    draw();
  }

  function nextDraw() {
    shownDraw = (shownDraw + 1) % deck.slides[root.position].draws.length;
    draw();
  }

  function play(wanted) {
    clearInterval(playing);
    playing = wanted ? setInterval(nextDraw, MILLISECONDS_A_DRAW) : null;
    find(".play").textContent = wanted ? "Pause" : "Play";
  }

  function draw() {
    const slide = deck.slides[root.position];
    // Labels cannot be measured while the page is hidden.
    if (!root.clientWidth) return;
    if (deck.dated) {
      find(".draw-number").textContent = `${shownDraw + 1} of ${slide.draws?.length}`;
      drawCalendar(find(".timeline"), { ...slide.timeline, edges: slide.draws?.[shownDraw] ?? slide.timeline.edges });
    } else {
      drawNetwork(find(".network"), deck, slide);
      drawTimeline(find(".timeline"), deck, slide);
    }
  }

  const move = (by) => (root.position + by > last ? setTriggerValue("finished", true) : show(root.position + by));
  find(".back").onclick = () => move(-1);
  find(".next").onclick = () => move(1);
  find("input").oninput = ({ target }) => show(Number(target.value));
  find(".play").onclick = () => play(playing === null);
  find(".another").onclick = () => {
    play(false);
    nextDraw();
  };
  find(".enlarge").onclick = () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
  // Captured, so that the arrows turn slides even while the list of lessons has the focus.
  const onKey = (event) => {
    const steering = event.target.closest(STEERED) && !event.target.closest("[class*=st-key-choice_learn_lesson]");
    if (steering || !(event.key in KEYS) || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    event.stopPropagation();
    move(KEYS[event.key]);
  };
  addEventListener("keydown", onKey, true);
  const resizing = new ResizeObserver(draw);
  resizing.observe(find(".pictures"));
  show();

  root.stop = () => {
    removeEventListener("keydown", onKey, true);
    resizing.disconnect();
    clearInterval(playing);
  };
  return root.stop;
}
