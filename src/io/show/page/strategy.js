// The reader schedules and the strategy answers. Only the list of moves is kept: the rest is
// replayed from it, which makes Undo trivial.
const scheduleCount = problem.schedules ?? 1;
const ratio = result.ratio === "inf" ? null : Exact.of(result.ratio);
const promised = problem.known_opt && timeIn(problem.known_opt);
const moves = [];

const timesOf = (stacks) => stacks.map((jobs, machine) => timeOn(machine, sum(jobs)));
const packingOf = (node) => node.offline?.map((jobs) => jobs.map(sizeIn));

// Machines by speed and then by load, and schedules in a fixed order.
function inOrder(schedules) {
  const rows = schedules.map((loads) => [...loads.keys()]
    .sort((a, b) => speeds?.[a].compare(speeds[b]) || loads[a].compare(loads[b]))
    .map((machine) => loads[machine]));
  return rows.sort((a, b) => (`${a}` < `${b}` ? -1 : 1)).flat();
}

// The strategy has only links that were checked, and a node wins against any loads that lead to it.
function leadsTo(loads, node) {
  const rows = scheduleCount > 1 ? node.loads : [node.loads];
  const worse = result.dominance && (isMakespan ? 1 : -1);
  return inOrder(rows.map((row) => row.map(sizeIn)))
    .every((theirs, index) => [0, worse].includes(loads[index].compare(theirs)));
}

function bestValue(schedules) {
  return (isMakespan ? smallest : largest)(schedules.map((stacks) => valueOf(timesOf(stacks))));
}

function reachesRatio(online, offline) {
  const [worse, better] = isMakespan ? [online, offline] : [offline, online];
  if (!better.top) return worse.top > 0n || (ratio !== null && ratio.compare(ONE) <= 0);
  return ratio !== null && worse.compare(better.times(ratio)) >= 0;
}

// An offline schedule further on, with the jobs that were never sent taken out.
function packingBelow(node, sent) {
  while (!node.offline) node = result.nodes[node.next[0]];
  const unplaced = sent.map(String);
  return packingOf(node).map((jobs) => jobs.filter((job) => {
    const index = unplaced.indexOf(`${job}`);
    return index >= 0 && unplaced.splice(index, 1);
  }));
}

function replay() {
  const empty = () => Array.from({ length: problem.machines }, () => []);
  const game = { schedules: Array.from({ length: scheduleCount }, empty), sent: [] };
  for (let node = result.nodes[0], used = 0; ; ) {
    for (const job of node.jobs.map(sizeIn)) {
      game.sent.push(job);
      for (let turn = 0; turn < scheduleCount; turn++) {
        if (used === moves.length) return { ...game, job, turn };
        game.schedules[turn][moves[used++]].push(job);
      }
    }
    const online = bestValue(game.schedules), packing = packingOf(node);
    const offline = promised ?? (packing && valueOf(timesOf(packing)));
    const loads = inOrder(game.schedules.map((stacks) => stacks.map(sum)));
    const child = node.next?.map((index) => result.nodes[index]).find((next) => leadsTo(loads, next));
    const reached = offline && reachesRatio(online, offline);
    if (!child || (reached && packing))
      return { ...game, online, offline, reached, packing: packing ?? packingBelow(node, game.sent) };
    node = child;
  }
}

function describe(game) {
  if (game.job) {
    const where = scheduleCount > 1 ? ` in schedule ${game.turn + 1}` : "";
    return `Job ${game.sent.length} has size ${brief(game.job)}. Which machine takes it${where}?`;
  }
  if (!game.reached) return "The strategy has no answer to this. Check it with 'adversary verify'.";
  return `You lose. Your ${problem.objective} is ${brief(game.online)}, against ` +
    `${brief(game.offline)} ${promised ? "as promised" : "offline"}: ` +
    `the ratio is ${ratioText(game.online, game.offline)}.`;
}

function drawStacks(panel, title, stacks, scale, lines) {
  const blocks = stacks.flatMap((jobs, column) => {
    let end = 0;
    return jobs.map((size) => {
      const start = end;
      end += timeOn(column, size).shareOf(scale.top);
      const shade = size.shareOf(scale.biggest);
      const fill = `hsl(${168 + 64 * shade} 48% ${86 - 55 * shade}%)`;
      return { column, start, end, size, fill, ink: shade > 0.55 ? "#fff" : "#111" };
    });
  });
  drawPanel(panel, title, scale.top, blocks,
    lines.map(([value, name]) => ({ share: value.shareOf(scale.top), colour: COLOURS[name] })));
}

function show() {
  const game = replay(), over = !game.job;
  Object.assign(status, { textContent: describe(game), className: over ? "lost" : "" });
  history.textContent = `Jobs so far: ${game.sent.map((job) => brief(job)).join(", ")}`;
  undo.disabled = restart.disabled = !moves.length;
  const limit = promised && ratio && (isMakespan ? promised.times(ratio) : promised.over(ratio));
  const biggest = largest([...game.sent, ...(promised ? [promised] : [])]);
  const times = [...game.schedules, game.packing ?? []].flatMap(timesOf);
  const scale = { biggest, top: largest([...times, biggest, limit || ZERO]) };
  offlinePanel.section.style.visibility = game.packing ? "" : "hidden";
  boards.forEach((board, index) => {
    const stacks = game.schedules[index], value = valueOf(timesOf(stacks));
    const name = scheduleCount > 1 ? `schedule ${index + 1}` : "you";
    const warning = limit ? ` (${brief(limit)} or ${isMakespan ? "more" : "less"} loses)` : "";
    board.buttons.forEach((button) => (button.disabled = over || game.turn !== index));
    drawStacks(board, `${name}: ${problem.objective} ${brief(value)}${warning}`, stacks, scale,
      [[limit || value, "online"]]);
  });
  if (!game.packing) return;
  const value = valueOf(timesOf(game.packing));
  drawStacks(offlinePanel, `offline: ${problem.objective} ${brief(value)}`, game.packing, scale,
    [[value, "offline"]]);
}

function addBoard(index) {
  const board = addPanel(panels, `schedule-${index}`, "online");
  const row = add(board.section, "div", { className: "machines" });
  board.buttons = Array.from({ length: problem.machines }, (_, machine) => add(row, "button", {
    textContent: speeds ? `speed ${brief(speeds[machine], 6)}` : machine,
    ariaLabel: `Place the job on machine ${machine}`,
    onclick: () => show(moves.push(machine)),
  }));
  board.canvas.onclick = (event) =>
    board.buttons[Math.floor((event.offsetX - AXIS) / (board.canvas.clientWidth - AXIS) * problem.machines)]?.click();
  return board;
}

add(main, "p", {
  textContent: `You are the scheduler. Try to keep the ${isMakespan ? "largest load low" : "smallest load high"}: ` +
    "the adversary wins if you end at the ratio above, or worse.",
});
const controls = add(main, "div", { className: "controls" });
const undo = add(controls, "button", { id: "undo", textContent: "Undo", onclick: () => show(moves.pop()) });
const restart = add(controls, "button", {
  id: "restart", textContent: "Start again", onclick: () => show(moves.splice(0)),
});
const status = add(main, "p", { id: "status", role: "status" });
const panels = add(main, "div", { className: "panels" });
const boards = Array.from({ length: scheduleCount }, (_, index) => addBoard(index));
const offlinePanel = addPanel(panels, "offline", "offline");
const history = add(main, "p", { id: "history", className: "muted" });

addEventListener("resize", show);
show();
