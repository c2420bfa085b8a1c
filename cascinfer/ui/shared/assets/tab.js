// Holds the tab's secret (ui/shared/tab.py). sessionStorage outlives a reload, and no other tab or URL has it.

const KEY = "cascinfer-tab";

export default function ({ data, setStateValue }) {
  let held = null;
  try {
    if (data) {
      sessionStorage.setItem(KEY, data);
      // Tells the server no more than that this browser is worth asking.
      document.cookie = "cascinfer_visited=1; path=/; SameSite=Lax";
      return;
    }
    held = JSON.parse(sessionStorage.getItem(KEY));
  } catch {
    // Storage is blocked, so a reload starts afresh.
  }
  if (!data) setStateValue("answer", { ...held, arrival: performance.getEntriesByType("navigation")[0]?.type });
}
