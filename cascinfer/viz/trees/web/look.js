// What the user is looking at, as the app keeps it for the link and the report (session/viewpoint.py).

function currentLook() {
  const { mode, selected, parent, draws, spotlight } = view;
  return { mode, selected, parent, draws, spotlight, ...lens.wanted };
}

function adoptLook({ colour, lanes, focus, floor, ...rest }) {
  Object.assign(view, rest);
  lens.wanted = { colour, lanes, focus, floor };
}

// Requests are numbered by the clock, so that those of the next page's view follow this one's.
let lastRequest = 0;

function ask(request) {
  if (!view.live) return;
  view.asked = lastRequest = Math.max(Date.now(), lastRequest + 1, view.heard + 1);
  parent.postMessage({ cascinfer: "request", request: { ...request, number: lastRequest } }, "*");
}

const tellApp = (request = {}) => ask({ look: currentLook(), ...request });
