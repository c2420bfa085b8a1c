// Mounts the linked view once. Its scenes come through bridge.js, so that the zoom survives a rerun.

// The app's own bar at the top of the window.
const HEADER = 64;

export default function ({ data, parentElement }) {
  if (parentElement.querySelector("iframe")) return;
  const frame = Object.assign(document.createElement("iframe"), { className: "linked-view", title: "The linked trees" });
  frame.sandbox = "allow-scripts allow-downloads";
  frame.allow = "fullscreen *";
  frame.srcdoc = data;
  frame.style.scrollMarginTop = `${HEADER}px`;
  parentElement.append(frame);

  // The trees fill the first screen, whatever stands above (viz/trees/web/room.js).
  const page = frame.closest("[data-testid=stMain]");
  const offerRoom = () => {
    const above = frame.getBoundingClientRect().top + page.scrollTop;
    frame.contentWindow?.postMessage({ cascinfer: "room", first: innerHeight - above - 8, whole: innerHeight - HEADER - 8 }, "*");
  };
  const receive = ({ source, data: message }) => {
    if (source !== frame.contentWindow) return;
    if (message.cascinfer === "ready") offerRoom();
    if (message.cascinfer === "height") frame.style.height = `${message.height}px`;
  };
  const resizing = new ResizeObserver(() => {
    if (frame.isConnected) return offerRoom();
    resizing.disconnect();
    removeEventListener("message", receive);
  });
  addEventListener("message", receive);
  for (const watched of [page, frame.closest("[data-testid=stMainBlockContainer]")]) resizing.observe(watched);
}
