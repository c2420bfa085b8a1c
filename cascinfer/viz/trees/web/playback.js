// Play, pause and the slider, by step or by date.

// The button and the slider serve the other possible trees while those are shown.
const player = () => (otherTrees.shown ? otherTrees : playback);
const showPlaying = (playing) => Object.assign($("#play"), { textContent: playing ? "Pause" : "Play", className: playing ? "playing" : "" });

const playback = {
  playing: false,

  ends: () => [Math.floor(view.span.first), Math.ceil(view.span.last)],

  // Show the cascade up to this time. At the last step and beyond, everything is shown.
  goTo(time) {
    const [first, last] = this.ends();
    const before = view.time;
    view.time = time >= last ? Infinity : Math.max(first, time);
    const step = Math.min(Math.floor(view.time), last);
    const label = view.scene.axis ? spellPosition(step) : `step ${step} of ${last}`;
    const name = !view.scene.axis ? "Step" : view.scene.axis.dated ? "Date" : "Time";
    Object.assign($("#step"), { min: first, max: last, value: step, ariaLabel: name, ariaValueText: label });
    $("#step-label").textContent = label;
    if (Math.floor(before) !== Math.floor(view.time)) {
      for (const panel of view.panels) panel.arrived.refresh();
      showCurve();
    }
    if (before !== view.time) redraw();
  },

  setPlaying(playing) {
    this.playing = playing;
    cancelAnimationFrame(this.request);
    showPlaying(playing);
  },

  toggle() {
    this.setPlaying(!this.playing);
    if (!this.playing) return this.goTo(Math.floor(view.time));
    const [start, last] = this.ends();
    const stepMilliseconds = clamp(12000 / (last - start), 30, 1100);
    const [first, started] = [view.time === Infinity ? start : Math.floor(view.time), performance.now()];
    // Each step rests for a moment before its edges grow. Time runs evenly.
    const rest = view.scene.axis ? 0 : 0.3;
    const advance = () => {
      const elapsed = (performance.now() - started) / stepMilliseconds;
      this.goTo(first + Math.floor(elapsed) + clamp(((elapsed % 1) - rest) / (1 - rest), 0, 1));
      if (view.time === Infinity) this.setPlaying(false);
      else this.request = requestAnimationFrame(advance);
    };
    advance();
  },
};
