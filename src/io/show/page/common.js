const result = JSON.parse(document.getElementById("result").textContent);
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
const speeds = problem.speeds?.map(Exact.of);

const timeOn = (machine, work) => (speeds ? work.over(speeds[machine]) : work);
const sum = (numbers) => numbers.reduce((a, b) => a.plus(b), ZERO);
const largest = (numbers) => numbers.reduce((a, b) => (a.compare(b) < 0 ? b : a));
const smallest = (numbers) => numbers.reduce((a, b) => (a.compare(b) > 0 ? b : a));
const valueOf = isMakespan ? largest : smallest;

// Exact where that is short, and otherwise marked as rounded.
function brief(number, longest = 24) {
  const text = `${number}`;
  if (text.length <= longest) return text;
  const power = `${number.top}`.length - `${number.bottom}`.length;
  const unit = new Exact(10n ** BigInt(Math.abs(power)));
  const digits = number.shareOf(power < 0 ? ONE.over(unit) : unit);
  const places = Math.max(3, Math.min(longest - 2, 8));
  return Math.abs(power) < 300 ? `≈${+(digits * 10 ** power).toPrecision(places)}`
                               : `≈${digits.toPrecision(places)}e${power}`;
}

function ratioText(online, offline) {
  const [worse, better] = isMakespan ? [online, offline] : [offline, online];
  if (!better.top) return worse.top ? "infinite" : "1";
  return brief(worse.over(better));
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

// A block has a column, a start and an end (shares of the height), a shade from 0 to 1, the job's
// size, and may be `marked`. A line has a share and a colour.
function drawPanel(panel, title, blocks, lines) {
  const { canvas } = panel;
  panel.heading.textContent = title;
  canvas.setAttribute("aria-label", title);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "13px sans-serif", textAlign: "center", textBaseline: "middle" });
  const pitch = width / problem.machines, side = pitch < 5 ? 0 : Math.min(pitch * 0.08, 6);
  const heightOf = (share) => height - 1 - share * (height - 6);
  pen.fillStyle = "#f5f7fa";
  for (let column = 0; side && column < problem.machines; column++)
    pen.fillRect(column * pitch + side, 0, pitch - 2 * side, height);
  for (const block of blocks) {
    const top = Math.round(heightOf(block.end)), tall = Math.round(heightOf(block.start)) - top;
    const seam = tall > 3 ? 1 : 0;
    const left = Math.floor(block.column * pitch + side);
    const wide = Math.max(1, Math.floor((block.column + 1) * pitch - side) - left);
    pen.fillStyle = block.marked ? "#f59e0b"
      : `hsl(${168 + 64 * block.shade} 48% ${86 - 55 * block.shade}%)`;
    pen.fillRect(left, top + seam, wide, Math.max(tall - seam, block.marked ? 2 : 0));
    const label = tall > 14 && wide > 10 ? brief(block.size, Math.floor(wide / 8)) : "";
    if (label && pen.measureText(label).width < wide) {
      pen.fillStyle = block.shade > 0.55 && !block.marked ? "#fff" : "#1f2933";
      pen.fillText(label, left + wide / 2, top + tall / 2 + 1);
    }
  }
  for (const { share, colour, solid } of [{ share: 0, colour: "#1f2933", solid: true }, ...lines]) {
    pen.beginPath();
    pen.setLineDash(solid ? [] : [5, 3]);
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.5 });
    pen.moveTo(0, heightOf(share));
    pen.lineTo(width, heightOf(share));
    pen.stroke();
  }
}

const COLOURS = { online: "#c2410c", offline: "#15803d" };
const main = document.querySelector("main");
