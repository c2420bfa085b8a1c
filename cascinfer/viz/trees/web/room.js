// The page's height. Whatever holds the view (the app, a notebook) says how much of the screen it has, and is told
// how high the whole page is, so that there is one scroll bar.

const ROW_PIXELS = 8;

const room = {
  // The pixels left on the first screen, and on a screen of its own. null in a window of its own.
  given: null,

  // The trees fill the first screen. Crowded ones take up to a whole screen.
  share() {
    const stage = $("#stage");
    const { first, whole } = this.given ?? { first: innerHeight - stage.offsetTop - 10, whole: innerHeight - 20 };
    const around = stage.offsetHeight - $("main").offsetHeight + 75;
    const wanted = around + ROW_PIXELS * (view.plan?.rows ?? 0);
    stage.style.setProperty("--height", `${Math.round(Math.max(440, first, Math.min(wanted, whole)))}px`);
    stage.style.setProperty("--panel", `${Math.round(clamp(wanted - around + 75, view.trees.length > 1 ? 330 : 420, 560))}px`);
  },

  listen() {
    const report = () => this.given && parent.postMessage({ cascinfer: "height", height: Math.ceil(document.body.offsetHeight) }, "*");
    addEventListener("message", ({ source, data }) => {
      if (source !== parent || data.cascinfer !== "room") return;
      this.given = data;
      document.body.classList.add("framed");
      if (typeof data.dark === "boolean") followTheme(data.dark);
      this.share();
      report();
    });
    addEventListener("resize", () => this.given || this.share());
    new ResizeObserver(() => view.scene && report()).observe(document.body);
  },
};
