// A click on a finding shows its nodes in the linked view (viz/trees/web/spotlight.js), with no rerun.

function showNodes({ target }) {
  const asking = target.closest(".st-key-finding_cards [data-nodes]");
  if (!asking) return;
  const message = { cascinfer: "highlight", nodes: JSON.parse(asking.dataset.nodes), label: asking.dataset.label };
  document.querySelector("iframe.linked-view")?.contentWindow.postMessage(message, "*");
}

export default function () {
  // Streamlit may run this again without having cleaned up.
  document.removeEventListener("click", window.showFindingNodes);
  document.addEventListener("click", showNodes);
  window.showFindingNodes = showNodes;
}
