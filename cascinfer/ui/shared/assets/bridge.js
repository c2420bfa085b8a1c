// Carries scenes and the theme to the linked view (viz/trees/web/main.js), and its requests back to Python.
//
// Streamlit lets the newest rerun win. One that we ask for just after a click on the page menu would undo that click,
// and any other may swallow ours. So nothing is sent while a page is being left, and a request is repeated until it is heard.

const LONGEST_PAGE_SWITCH = 30_000;
const BEFORE_REPEATING = 2_000;

// What outlives a rerun and a page switch.
const post = (window.cascinferPost ??= { waiting: [], leaving: false, flushing: false, stop: null });

function holdUntilLeft(page) {
  const clicked = performance.now();
  (function check() {
    post.leaving = location.pathname === page && performance.now() - clicked < LONGEST_PAGE_SWITCH;
    if (post.leaving) setTimeout(check, 20);
  })();
}

function followLink(event) {
  const link = event.target.closest("a[href]");
  const toOtherPage = link?.origin === location.origin && link.pathname !== location.pathname && !link.hasAttribute("download");
  if (!toOtherPage || link.target === "_blank" || event.ctrlKey || event.metaKey || event.shiftKey) return;
  holdUntilLeft(location.pathname);
  if (!post.flushing) return;
  // The click must come after the request that is already on its way.
  event.preventDefault();
  event.stopPropagation();
  setTimeout(() => link.click());
}

export default function ({ data: { scene, heard, subject }, setTriggerValue }) {
  post.stop?.();
  const app = document.querySelector("[data-testid=stApp]");
  const page = location.pathname;
  const frame = () => document.querySelector("iframe.linked-view");
  const sendScene = () => {
    const dark = getComputedStyle(app).colorScheme === "dark";
    frame()?.contentWindow.postMessage({ cascinfer: "scene", scene, heard, dark }, "*");
  };
  let repeating;
  // Asking while the page runs would restart it, and a slow page would never end.
  const repeatSoon = () => {
    clearTimeout(repeating);
    repeating = setTimeout(() => (app.dataset.testScriptState === "notRunning" ? sendRequests() : repeatSoon()), BEFORE_REPEATING);
  };
  const sendRequests = () => {
    if (post.leaving || location.pathname !== page || !post.waiting.length) return;
    repeatSoon();
    setTriggerValue("requests", post.waiting);
    // Streamlit sends them on a timer of its own, which fires before this one.
    post.flushing = true;
    setTimeout(() => (post.flushing = false));
  };
  const receive = ({ source, data: message }) => {
    if (source !== frame()?.contentWindow) return;
    if (message.cascinfer === "ready") sendScene();
    if (message.cascinfer === "scroll") frame().scrollIntoView({ block: "start", behavior: "smooth" });
    if (message.cascinfer !== "request") return;
    post.waiting.push({ ...message.request, subject });
    sendRequests();
  };
  const theming = new MutationObserver(sendScene);
  theming.observe(app, { attributeFilter: ["class"] });
  const listening = new AbortController();
  addEventListener("message", receive, { signal: listening.signal });
  addEventListener("click", (event) => followLink(event), { capture: true, signal: listening.signal });
  post.waiting = post.waiting.filter(({ number }) => number > heard);
  sendRequests();
  sendScene();

  post.stop = () => {
    clearTimeout(repeating);
    theming.disconnect();
    listening.abort();
  };
  return post.stop;
}
