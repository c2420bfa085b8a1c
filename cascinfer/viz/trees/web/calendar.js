// Round dates and numbers along the axis. A position counts steps, or ticks of time (viz/trees/time_axis.py).

const MILLISECONDS = { second: 1e3, minute: 6e4, hour: 36e5, day: 864e5, month: 26298e5, year: 315576e5 };
const ROUND_COUNTS = { second: [1, 2, 5, 15, 30], minute: [1, 2, 5, 15, 30], hour: [1, 3, 6, 12], day: [1, 2, 7, 14], month: [1, 3, 6], year: [1, 2, 5, 10, 20, 50, 100, 500] };
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const FIRST_MONDAY = 4 * MILLISECONDS.day;
const STEP_AXIS = { origin: 0, tick: 1, discrete: true, resolution: 1, dated: false };

const timeAxis = () => view.scene.axis ?? STEP_AXIS;
const timeAt = (position) => timeAxis().origin + position * timeAxis().tick;
const positionAt = (time) => (time - timeAxis().origin) / timeAxis().tick;
const dateAt = (position) => new Date(Math.round(timeAt(position) * timeAxis().unit * 1000));
const spellNumber = (number) => number.toLocaleString("en", { maximumSignificantDigits: 13 });

function dateParts(date) {
  const [year, month] = [date.getUTCFullYear(), MONTHS[date.getUTCMonth()]];
  return { year, month, day: `${date.getUTCDate()} ${month}`, clock: date.toISOString().split("T")[1].slice(0, 8) };
}

function spellPosition(position) {
  if (!view.scene.axis) return `step ${position}`;
  const { dated, tick, unit, months } = timeAxis();
  if (!dated) return `time ${spellNumber(timeAt(position))}`;
  const { year, month, day, clock } = dateParts(dateAt(position + (months ? 0.5 / months : 0)));
  if (months) return `${month} ${year}`;
  return `${day} ${year} ${tick * unit >= 86400 ? "" : clock.slice(0, tick * unit >= 60 ? 5 : 8)}`.trim();
}

// Cut first..last at round places, at least this far apart. The first mark is at or before first, the last after last.
// Returns { length: that of a piece in words, marks: [{ at, label, fullLabel }] }.
function roundMarks(first, last, apart) {
  const { dated, tick, resolution } = timeAxis();
  return (dated ? dateMarks : numberMarks)(first, last, Math.max(apart * tick, resolution, 1e-12));
}

function numberMarks(first, last, shortest) {
  const power = 10 ** Math.floor(Math.log10(shortest));
  const length = [1, 2, 5, 10].find((count) => count * power >= shortest * 0.999) * power;
  const from = Math.floor(timeAt(first) / length + 1e-9);
  const marks = Array.from({ length: Math.floor(timeAt(last) / length + 1e-9) - from + 2 }, (_, place) => {
    const label = spellNumber((from + place) * length);
    return { at: positionAt((from + place) * length), label, fullLabel: `time ${label}` };
  });
  const noun = view.scene.axis ? "time unit" : "step";
  return { length: length === 1 ? noun : `${spellNumber(length)} ${noun}s`, marks };
}

function dateMarks(first, last, shortest) {
  const perUnit = timeAxis().unit * 1000;
  const choices = Object.entries(ROUND_COUNTS).flatMap(([unit, counts]) => counts.map((count) => [unit, count]));
  const [unit, count] = choices.find(([name, many]) => many * MILLISECONDS[name] >= shortest * perUnit * 0.999) ?? choices.at(-1);
  const months = { month: count, year: 12 * count }[unit];
  const [start, length] = [dateAt(first), count * MILLISECONDS[unit]];
  const dateOf = (index) => new Date(months ? new Date(0).setUTCFullYear(0, index * months) : FIRST_MONDAY + index * length);
  const from = Math.floor(months ? (12 * start.getUTCFullYear() + start.getUTCMonth()) / months : (start - FIRST_MONDAY) / length);
  const marks = [];
  while (!marks.length || marks.at(-1).at <= last + 1e-6) {
    const date = dateOf(from + marks.length);
    // Months differ in length, and their columns do not.
    const at = timeAxis().months ? Math.round(positionAt(date / perUnit) * timeAxis().months) / timeAxis().months : positionAt(date / perUnit);
    marks.push({ at, ...dateLabels(date, unit, dateOf(from + marks.length - 1)) });
  }
  const words = unit === "day" && count % 7 === 0 ? counted(count / 7, "week") : counted(count, unit);
  return { length: words.replace(/^1 /, ""), marks };
}

// A label leaves out what has not changed since the mark before. The axis's first one is spelled in full.
function dateLabels(date, unit, dateBefore) {
  const [{ year, month, day, clock }, before] = [dateParts(date), dateParts(dateBefore)];
  if (unit === "year") return { label: `${year}`, fullLabel: `${year}` };
  if (unit === "month" || unit === "day") {
    const short = unit === "day" ? day : month;
    return { label: year === before.year ? short : `${short} ${year}`, fullLabel: `${short} ${year}` };
  }
  const time = clock.slice(0, unit === "second" ? 8 : 5);
  return { label: day === before.day ? time : day, fullLabel: `${day} ${year}, ${time}` };
}

// Write the marks' labels in a row, leaving out any that would touch another or leave the room.
function drawMarkLabels(ctx, marks, xOf, y, right) {
  Object.assign(ctx, { textAlign: "left", textBaseline: "middle", font: font(12.5, 500), fillStyle: colours.soft });
  let free = null;
  for (const mark of marks) {
    const text = free === null ? mark.fullLabel : mark.label;
    const { width } = ctx.measureText(text);
    const left = Math.max(4, xOf(mark.at) - width / 2);
    if (xOf(mark.at) < 4 || left + width > right || left < (free ?? 0)) continue;
    ctx.fillText(text, left, y);
    free = left + width + 7;
  }
}
