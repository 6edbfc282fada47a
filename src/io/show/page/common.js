const result = JSON.parse(document.getElementById("result").textContent);
const view = JSON.parse(document.getElementById("view").textContent);
const problem = result.problem;
const isMakespan = problem.objective === "makespan";

// An exact rational in lowest terms.
class Exact {
  constructor(top, bottom = 1n) {
    let [a, b] = [top < 0n ? -top : top, bottom];
    while (b > 1n) [a, b] = [b, a % b];
    [this.top, this.bottom] = b === 1n ? [top, bottom] : [top / a, bottom / a];
  }
  static of(text) { return new Exact(...text.split("/").map(BigInt)); }
  plus(o) { return new Exact(this.top * o.bottom + o.top * this.bottom, this.bottom * o.bottom); }
  minus(o) { return this.plus(new Exact(-o.top, o.bottom)); }
  times(o) { return new Exact(this.top * o.top, this.bottom * o.bottom); }
  over(o) { return new Exact(this.top * o.bottom, this.bottom * o.top); }
  compare(o) { return Math.sign(Number(this.top * o.bottom - o.top * this.bottom)); }
  // Dividing first keeps numbers past the range of a double drawable.
  shareOf(o) { return o.top ? Number((this.top * o.bottom << 40n) / (this.bottom * o.top)) / 2 ** 40 : 0; }
  toString() { return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`; }
}

const ZERO = new Exact(0n), ONE = new Exact(1n);
// The result's numbers in the units that its pictures have.
const [sizeIn, timeIn, speedIn] = [view.size, view.time, view.speed].map(Exact.of)
  .map((factor) => (text) => Exact.of(text).times(factor));
const speeds = problem.speeds?.map(speedIn);

const timeOn = (machine, work) => (speeds ? work.over(speeds[machine]) : work);
const sum = (numbers) => numbers.reduce((a, b) => a.plus(b), ZERO);
const largest = (numbers) => numbers.reduce((a, b) => (a.compare(b) < 0 ? b : a));
const smallest = (numbers) => numbers.reduce((a, b) => (a.compare(b) > 0 ? b : a));
const valueOf = isMakespan ? largest : smallest;

const tenTo = (power) => (power < 0 ? ONE.over(tenTo(-power)) : new Exact(10n ** BigInt(power)));

// Of its first digit. It is above zero.
function powerOf(number) {
  const power = `${number.top}`.length - `${number.bottom}`.length;
  return number.compare(tenTo(power)) < 0 ? power - 1 : power;
}

// With so many places, or fewer if they are all that it has.
function decimal(number, places) {
  const scaled = number.times(tenTo(places)), exact = scaled.bottom === 1n;
  const digits = `${scaled.top / scaled.bottom}`.padStart(places + 1, "0");
  const point = digits.length - places;
  const fraction = exact ? digits.slice(point).replace(/0+$/, "") : digits.slice(point);
  return { exact, text: digits.slice(0, point) + (fraction && `.${fraction}`) };
}

// As numeral_within in core/numeral.h: exact where that is short, and otherwise cut off.
function brief(number, longest = 8) {
  const fraction = `${number}`, plain = decimal(number, longest);
  const isPlain = plain.exact && plain.text.length <= longest;
  const preferred = !isPlain || fraction.length < plain.text.length || (view.scaled && number.bottom < 10n);
  if (fraction.length <= longest && preferred) return fraction;
  if (isPlain) return plain.text;
  const power = powerOf(number);
  if (power < -4 || power >= Math.max(longest, 7))
    return `${decimal(number.over(tenTo(power)), longest < 8 ? Math.max(longest - 4, 0) : 6).text}e${power}`;
  const places = power < 0 ? Math.max(longest - 2, (longest > 5 ? 2 : 1) - power) : longest - 2 - power;
  return decimal(number, Math.max(places, 0)).text;
}

function ratioText(online, offline) {
  const [worse, better] = isMakespan ? [online, offline] : [offline, online];
  if (!better.top) return worse.top ? "infinite" : "1";
  const ratio = worse.over(better);
  return `${ratio}`.length <= 13 ? `${ratio}` : brief(ratio);
}

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addPanel(parent, id, className) {
  const section = add(parent, "section", { id, className });
  const panel = { section, heading: add(section, "h2"), canvas: add(section, "canvas") };
  panel.canvas.setAttribute("role", "img");
  return panel;
}

const AXIS = 44; // pixels to the left of the machines

function drawAxis(pen, top, heightOf, width) {
  if (!top.top) return;
  const step = [1n, 2n, 5n, 10n, 20n].map((times) => tenTo(powerOf(top) - 1).times(new Exact(times)))
    .find((each) => top.compare(each.times(new Exact(7n))) < 0);
  pen.textAlign = "right";
  for (let tick = ZERO; tick.compare(top) <= 0; tick = tick.plus(step)) {
    const y = Math.round(heightOf(tick.shareOf(top)));
    pen.fillStyle = "#dde1e6";
    pen.fillRect(AXIS - 4, y, width, 1);
    pen.fillStyle = "#111";
    pen.fillText(top.compare(new Exact(100n)) < 0 && step.bottom < 10000n ? decimal(tick, 4).text : brief(tick, 6),
      AXIS - 7, y, AXIS - 8);
  }
  pen.textAlign = "center";
}

// A block has a column, a start and an end (shares of `top`), its `fill` and `ink`, the job's size,
// and may have a `label` for that and be `marked`. If it goes past `top`, `cutAt` is its real end. A
// line has a share and a colour, and is a release time if it is `dotted`.
function drawPanel(panel, title, top, blocks, lines, names = []) {
  const { canvas } = panel;
  panel.heading.textContent = title;
  canvas.setAttribute("aria-label", title);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "12px sans-serif", textBaseline: "middle" });
  const pitch = (width - AXIS) / problem.machines, side = pitch < 5 ? 0 : Math.min(pitch * 0.08, 6);
  const floor = height - (names.length ? 20 : 8), ceiling = view.cut ? 20 : 8;
  const heightOf = (share) => floor - share * (floor - ceiling);
  const fits = (text, room) => pen.measureText(text).width < room;
  drawAxis(pen, top, heightOf, width);
  if (names.every((name) => fits(name, pitch)))
    names.forEach((name, column) => pen.fillText(name, AXIS + (column + 0.5) * pitch, floor + 11));
  for (const block of blocks) {
    const upper = Math.round(heightOf(block.end)), tall = Math.round(heightOf(block.start)) - upper;
    const seam = tall > 3 ? 1 : 0;
    const left = Math.floor(AXIS + block.column * pitch + side);
    const wide = Math.max(1, Math.floor(AXIS + (block.column + 1) * pitch - side) - left);
    pen.fillStyle = block.marked ? "#f97316" : block.fill;
    pen.fillRect(left, upper + seam, wide, Math.max(tall - seam, block.marked ? 2 : 0));
    const label = tall > 13 && wide > 8 &&
      [block.label, brief(block.size, 6), brief(block.size, 4)].find((text) => text && fits(text, wide));
    pen.fillStyle = block.marked ? "#111" : block.ink;
    if (label) pen.fillText(label, left + wide / 2, upper + tall / 2 + 1);
  }
  pen.fillStyle = "#111";
  for (const [column, end] of new Map(blocks.filter((block) => block.cutAt).map((block) => [block.column, block.cutAt]))) {
    const label = `▲ ${brief(end, 6)}`;
    pen.fillText(fits(label, pitch) ? label : "▲", AXIS + (column + 0.5) * pitch, ceiling / 2);
  }
  for (const { share, colour, solid, dotted } of [{ share: 0, colour: "#111", solid: true }, ...lines]) {
    const y = heightOf(share);
    pen.beginPath();
    pen.setLineDash(solid ? [] : dotted ? [1, 3] : [5, 3]);
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: dotted ? 1 : 1.5 });
    pen.moveTo(AXIS, y);
    pen.lineTo(width, y);
    pen.stroke();
    if (dotted) pen.fill(new Path2D(`M ${AXIS + 3} ${y} l -8 -4 v 8 z`));
  }
}

const COLOURS = { online: "#a33508", offline: "#116932" };
const main = document.querySelector("main");
