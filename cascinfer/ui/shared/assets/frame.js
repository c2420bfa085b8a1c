// Mounts the linked view once. Its scenes come through bridge.js, so that the zoom survives a rerun.

const SHORTEST = 430;

export default function ({ data, parentElement }) {
  if (parentElement.querySelector("iframe")) return;
  const frame = Object.assign(document.createElement("iframe"), { className: "linked-view", title: "The linked trees" });
  frame.sandbox = "allow-scripts allow-downloads";
  frame.allow = "fullscreen *";
  frame.srcdoc = data;
  parentElement.append(frame);

  // Fill the first screen, whatever stands above.
  const page = frame.closest("[data-testid=stMain]");
  const resizing = new ResizeObserver(() => {
    if (!frame.isConnected) return resizing.disconnect();
    const above = frame.getBoundingClientRect().top + page.scrollTop;
    frame.style.height = `${Math.max(SHORTEST, Math.round(innerHeight - above - 8))}px`;
  });
  for (const watched of [page, frame.closest("[data-testid=stMainBlockContainer]")]) resizing.observe(watched);
}
