// Steps through a sequence or an optimum, job by job.
function parseAll(texts, parse) {
  const parsed = new Map();
  return texts?.map((text) => parsed.get(text) ?? parsed.set(text, parse(text)).get(text));
}

const sizes = parseAll(result.jobs, sizeIn), releases = parseAll(result.release, timeIn);
const phaseAt = (step) => view.phases.findIndex((phase) => step < phase.end);
const letterOf = (phase) => String.fromCharCode(65 + phase);
const arrivals = sizes.map((_, job) => job);
if (releases) arrivals.sort((a, b) => releases[a].compare(releases[b]));

const controls = add(main, "div", { className: "controls" });
const status = add(main, "p", { id: "status", role: "status" });
const panels = add(main, "div", { className: "panels" });

// When each job starts and ends, in order of arrival. One pass serves every step.
function track(name) {
  const schedule = result[name], finish = Array(problem.machines).fill(ZERO), starts = [];
  const ends = arrivals.map((job) => {
    const machine = schedule.machine[job];
    const start = schedule.start ? timeIn(schedule.start[job]) : finish[machine];
    const end = start.plus(timeOn(machine, sizes[job]));
    if (end.compare(finish[machine]) > 0) finish[machine] = end;
    starts.push(start);
    return end;
  });
  const machines = finish.map((_, machine) => machine), columnOf = [];
  const keys = speeds ?? finish;
  machines.sort((a, b) => keys[b].compare(keys[a]));
  const names = machines.map((machine) => (speeds ? `×${brief(speeds[machine], 5)}` : `${machine}`));
  machines.forEach((machine, column) => (columnOf[machine] = column));
  return { name, schedule, starts, ends, columnOf, names, latest: largest(finish), ...addPanel(panels, name, name) };
}

const tracks = ["online", "offline"].filter((name) => result[name]).map(track);
const axisEnd = view.cut ? timeIn(view.cut) : largest(tracks.map((one) => one.latest));
const shareOfAxis = (time) => Math.min(time.shareOf(axisEnd), 1);
for (const one of tracks) {
  one.blocks = arrivals.map((job, step) => {
    const machine = one.schedule.machine[job], size = sizes[job];
    const end = shareOfAxis(one.ends[step]), { fill, ink } = view.phases[phaseAt(step)];
    const start = shareOfAxis(one.starts[step]), cutAt = one.ends[step].compare(axisEnd) > 0 && one.ends[step];
    return { column: one.columnOf[machine], start, end, cutAt, fill, ink, size, label: view.sizes[result.jobs[job]] };
  });
}

function valueAfter(one, count) {
  const finish = Array(problem.machines).fill(ZERO);
  for (let step = 0; step < count; step++) {
    const machine = one.schedule.machine[arrivals[step]];
    if (!releases || one.ends[step].compare(finish[machine]) > 0) finish[machine] = one.ends[step];
  }
  return valueOf(finish);
}

function describe(count) {
  if (!count) return `${sizes.length} jobs are to come. Step through them with Next or the arrow keys.`;
  const job = arrivals[count - 1], { machine, start } = tracks[0].schedule;
  let text = `Job ${count} of ${sizes.length}, in phase ${letterOf(phaseAt(count - 1))}, ` +
    `of size ${view.sizes[result.jobs[job]] ?? brief(sizes[job])}`;
  if (releases) text += `, released at ${view.times[result.release[job]] ?? brief(releases[job])}`;
  text += `, goes to machine ${machine[job]}${start ? ` at ${brief(timeIn(start[job]))}` : ""}.`;
  if (count < sizes.length || !result.online) return text;
  const ratio = ratioText(Exact.of(result.online.value), Exact.of(result.offline.value));
  const sense = { estimate: "estimated ratio, which is no proof,", expectation: "expected ratio" };
  return `${text} The ${sense[result.online.kind] ?? "ratio"} is ${ratio}.`;
}

function titleOf(one, isLast) {
  if (one.name === "online") return one.schedule.kind ? "online, one outcome" : "online";
  if (!isLast) return "offline so far";
  return one.schedule.optimal ? "optimum" : "offline";
}

let shown = 0, timer = null;

function show(count) {
  shown = slider.value = Math.max(0, Math.min(count, sizes.length));
  status.textContent = describe(shown);
  buttons.first.disabled = buttons.back.disabled = shown === 0;
  buttons.next.disabled = buttons.last.disabled = shown === sizes.length;
  const times = releases ? arrivals.slice(0, shown).map((job) => shareOfAxis(releases[job]).toFixed(3)) : [];
  const marks = [...new Set(times)].map((share) => ({ share: +share, colour: "#111", dotted: true }));
  for (const one of tracks) {
    const value = valueAfter(one, shown), blocks = one.blocks.slice(0, shown);
    if (shown) blocks.push({ ...blocks.pop(), marked: true });
    const title = `${titleOf(one, shown === sizes.length)}: ${problem.objective} ${brief(value)}`;
    const lines = [...marks, { share: shareOfAxis(value), colour: COLOURS[one.name] }];
    drawPanel(one, title, axisEnd, blocks, lines, one.names);
  }
  [...legend.children].forEach((row, phase) => (row.className = shown && phase === phaseAt(shown - 1) ? "now" : ""));
}

// However long the sequence is, it plays in at most a hundred frames.
function togglePlay() {
  const stride = Math.ceil(sizes.length / 100);
  if (!timer && shown === sizes.length) show(0);
  timer = timer ? clearInterval(timer) : setInterval(() => {
    show(shown + stride);
    if (shown === sizes.length) togglePlay();
  }, sizes.length > 30 ? 150 : 600);
  buttons.play.textContent = timer ? "Pause" : "Play";
}

const actions = {
  First: () => show(0),
  Back: () => show(shown - 1),
  Next: () => show(shown + 1),
  Last: () => show(sizes.length),
  Play: togglePlay,
};
const buttons = {};
for (const [name, onclick] of Object.entries(actions))
  buttons[name.toLowerCase()] = add(controls, "button", { id: name.toLowerCase(), textContent: name, onclick });
const slider = add(controls, "input", {
  type: "range", max: sizes.length, ariaLabel: "Jobs so far", oninput: () => show(+slider.value),
});
const legend = add(main, "div", { id: "phases" });
view.phases.forEach(({ end, fill, ink, text }, phase) => {
  const row = add(legend, "p");
  const button = add(row, "button", { textContent: letterOf(phase), onclick: () => show(end) });
  Object.assign(button.style, { background: fill, color: ink });
  row.append(text);
});
add(main, "p", {
  className: "muted",
  textContent: "A job has the colour of its phase, and the latest is orange. A phase's button goes to its end. " +
    `${releases ? "Time runs upwards, and a triangle marks a release. " : ""}` +
    `${view.cut ? "The axis is cut; a ▲ marks a machine that goes on, and says how far. " : ""}` +
    `The offline side knows the whole input. Machines stand in order of ${speeds ? "speed" : "final load"}.`,
});

addEventListener("keydown", (event) => {
  const name = { ArrowLeft: "Back", ArrowRight: "Next", Home: "First", End: "Last" }[event.key];
  if (name && event.target !== slider && !event.altKey) actions[name]();
});
addEventListener("resize", () => show(shown));
show(sizes.length);
