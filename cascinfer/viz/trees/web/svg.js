// Takes the calls that we make on a canvas, and builds an SVG of them. Text stays text, to be edited later.

// Characters that XML cannot hold.
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const PEN = { fillStyle: "#000000", strokeStyle: "#000000", lineWidth: 1, lineCap: "butt", lineJoin: "round", globalAlpha: 1, font: "", textAlign: "left", dashes: [] };
const ruler = document.createElement("canvas").getContext("2d");
const hundredths = (number) => Math.round(100 * number) / 100;

function svgElement(tag, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== null) made.setAttribute(name, typeof value === "number" ? hundredths(value) : value);
  return made;
}

class SvgContext {
  constructor(width, height) {
    const family = '"Source Sans", "Source Sans 3", "Source Sans Pro", Calibri, Arial, sans-serif';
    this.root = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": family });
    Object.assign(this, PEN, { group: this.root, saved: [], path: "", clips: 0 });
  }

  save() {
    this.saved.push(Object.fromEntries([...Object.keys(PEN), "group"].map((name) => [name, this[name]])));
  }

  restore() {
    Object.assign(this, this.saved.pop());
  }

  add(tag, attributes) {
    return this.group.appendChild(svgElement(tag, attributes));
  }

  translate(x, y) {
    this.group = this.add("g", { transform: `translate(${hundredths(x)} ${hundredths(y)})` });
  }

  clip() {
    const id = `clip-${this.clips++}`;
    this.add("clipPath", { id }).append(svgElement("path", { d: this.path }));
    this.group = this.add("g", { "clip-path": `url(#${id})` });
  }

  setLineDash(dashes) {
    this.dashes = dashes;
  }

  beginPath() {
    this.path = "";
  }

  extend(command, ...numbers) {
    this.path += command + numbers.map(hundredths).join(" ");
  }

  moveTo(x, y) {
    this.extend("M", x, y);
  }

  lineTo(x, y) {
    this.extend(this.path ? "L" : "M", x, y);
  }

  bezierCurveTo(...points) {
    this.extend("C", ...points);
  }

  closePath() {
    this.extend("Z");
  }

  // In two halves, since one SVG arc cannot close a circle.
  arc(x, y, radius, from, to) {
    const point = (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    this.lineTo(...point(from));
    for (const angle of [(from + to) / 2, to]) this.extend("A", radius, radius, 0, 0, 1, ...point(angle));
  }

  roundRect(x, y, width, height, rounding) {
    const radius = Math.min(rounding, width / 2, height / 2);
    const [left, right, top, bottom] = [x + radius, x + width - radius, y + radius, y + height - radius];
    [[right, bottom], [left, bottom], [left, top], [right, top]].forEach(([across, down], corner) =>
      this.arc(across, down, radius, (corner * Math.PI) / 2, ((corner + 1) * Math.PI) / 2));
    this.closePath();
  }

  // Slide programs do not read the opacity in "#rrggbbaa".
  paint(part, colour) {
    const opacity = this.globalAlpha * (colour.length === 9 ? parseInt(colour.slice(7), 16) / 255 : 1);
    return { [part]: colour.slice(0, 7), [`${part}-opacity`]: opacity < 1 ? opacity : null };
  }

  pen() {
    const line = { "stroke-width": this.lineWidth, "stroke-linecap": this.lineCap, "stroke-linejoin": this.lineJoin };
    return { fill: "none", ...this.paint("stroke", this.strokeStyle), ...line, "stroke-dasharray": this.dashes.join(" ") || null };
  }

  fill() {
    this.add("path", { d: this.path, ...this.paint("fill", this.fillStyle) });
  }

  stroke() {
    this.add("path", { d: this.path, ...this.pen() });
  }

  fillRect(x, y, width, height) {
    this.add("rect", { x, y, width, height, ...this.paint("fill", this.fillStyle) });
  }

  measureText(text) {
    ruler.font = this.font;
    return ruler.measureText(text);
  }

  // y is the text's middle. Its length is fixed, so that another typeface cannot make names overlap.
  write(text, x, y, widest, look) {
    const [weight, size] = this.font.split(" ").map(parseFloat);
    const width = Math.min(widest ?? Infinity, this.measureText(text).width);
    const left = x - { left: 0, center: width / 2, right: width }[this.textAlign];
    const letters = { "font-size": size, "font-weight": 100 * Math.round(weight / 100), textLength: width, lengthAdjust: "spacingAndGlyphs" };
    this.add("text", { x: left, y: y + 0.27 * size, ...letters, ...look }).textContent = text.replace(NOT_XML, "\ufffd");
  }

  fillText(text, x, y, widest) {
    this.write(text, x, y, widest, this.paint("fill", this.fillStyle));
  }

  strokeText(text, x, y, widest) {
    this.write(text, x, y, widest, this.pen());
  }
}
