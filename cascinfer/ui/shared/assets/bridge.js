// Carries scenes and the theme to the linked view (viz/trees/web/main.js), and its requests back to Python.

export default function ({ data, setTriggerValue }) {
  window.stopCascinferBridge?.();
  const app = document.querySelector("[data-testid=stApp]");
  const view = () => document.querySelector("iframe.linked-view")?.contentWindow;
  const send = () => view()?.postMessage({ cascinfer: "scene", scene: data, dark: getComputedStyle(app).colorScheme === "dark" }, "*");
  const receive = ({ source, data: message }) => {
    if (source !== view()) return;
    if (message.cascinfer === "ready") send();
    if (message.cascinfer === "drawn") setTriggerValue("drawn", true);
    if (message.cascinfer === "request") setTriggerValue("request", message);
  };
  const theming = new MutationObserver(send);
  theming.observe(app, { attributeFilter: ["class"] });
  addEventListener("message", receive);
  send();

  const stop = () => {
    theming.disconnect();
    removeEventListener("message", receive);
  };
  window.stopCascinferBridge = stop;
  return stop;
}
