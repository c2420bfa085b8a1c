// The page's height. Whatever holds the view (the app, a notebook) says how much of the screen it has, and is told
// how high the whole page is, so that there is one scroll bar.

// The least height of a row at which nodes can be told apart, and a comfortable one.
const ROW_PIXELS = { least: 3.6, ample: 7 };

const room = {
  // The pixels left on the first screen, and on a screen of its own. null in a window of its own.
  given: null,

  // The trees fill the first screen. Lanes, and trees that would be a blur there, take a whole screen.
  share() {
    const stage = $("#stage");
    const { first, whole } = this.given ?? { first: innerHeight - stage.offsetTop - 10, whole: innerHeight - 20 };
    const rows = view.plan?.rows ?? 0;
    const needed = stage.offsetHeight - $("main").offsetHeight + 75 + ROW_PIXELS.least * rows;
    const usual = Math.max(440, first);
    stage.style.setProperty("--height", `${Math.round(needed > usual || (view.plan && lens.lanes) ? Math.max(usual, whole) : usual)}px`);
    stage.style.setProperty("--panel", `${Math.round(clamp(75 + ROW_PIXELS.ample * rows, view.trees.length > 1 ? 360 : 420, 560))}px`);
  },

  listen() {
    const report = () => this.given && parent.postMessage({ cascinfer: "height", height: Math.ceil(document.body.offsetHeight) }, "*");
    addEventListener("message", ({ source, data }) => {
      if (source !== parent || data.cascinfer !== "room") return;
      this.given = data;
      document.body.classList.add("framed");
      $("#small-print")?.removeAttribute("open");
      if (typeof data.dark === "boolean") followTheme(data.dark);
      this.share();
      report();
    });
    addEventListener("resize", () => {
      // A plan made for another width, as in a hidden notebook cell or a phone that is turned, no longer fits.
      if (view.plan && Math.abs(Math.log(planWidth() / view.plan.width)) > 0.25) showMode();
      else if (!this.given) this.share();
    });
    new ResizeObserver(() => view.scene && report()).observe(document.body);
  },
};
