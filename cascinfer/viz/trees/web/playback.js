// Play, pause and the step slider.

const playback = {
  playing: false,

  // Show the cascade up to this time. At the last step and beyond, everything is shown.
  goTo(time) {
    const { lastStep } = view.scene;
    const before = view.time;
    view.time = time >= lastStep ? Infinity : time;
    const step = Math.min(Math.floor(view.time), lastStep);
    Object.assign($("#step"), { max: lastStep, value: step });
    $("#step-label").textContent = `step ${step} of ${lastStep}`;
    if (Math.floor(before) !== Math.floor(view.time)) for (const panel of view.panels) panel.arrived.refresh();
    if (before !== view.time) redraw();
  },

  setPlaying(playing) {
    this.playing = playing;
    cancelAnimationFrame(this.request);
    Object.assign($("#play"), { textContent: playing ? "Pause" : "Play", className: playing ? "playing" : "" });
  },

  toggle() {
    this.setPlaying(!this.playing);
    if (!this.playing) return this.goTo(Math.floor(view.time));
    const stepMilliseconds = clamp(12000 / view.scene.lastStep, 30, 1100);
    const [first, started] = [view.time === Infinity ? 0 : Math.floor(view.time), performance.now()];
    const advance = () => {
      const elapsed = (performance.now() - started) / stepMilliseconds;
      // Each step rests for a moment before its edges grow.
      this.goTo(first + Math.floor(elapsed) + clamp(((elapsed % 1) - 0.3) / 0.7, 0, 1));
      if (view.time === Infinity) this.setPlaying(false);
      else this.request = requestAnimationFrame(advance);
    };
    advance();
  },
};
