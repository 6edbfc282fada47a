// Runs in the browser: opens each page in a frame, works it through its buttons, and reports.
function stepThrough(page) {
  const read = () => [...page.querySelectorAll("#status, h2")].map((node) => node.textContent);
  page.getElementById("first").click();
  const steps = [read()], next = page.getElementById("next");
  while (!next.disabled) {
    next.click();
    steps.push(read());
  }
  const { width, height } = page.querySelector("canvas");
  const pixels = page.querySelector("canvas").getContext("2d").getImageData(0, 0, width, height);
  const isDark = (blue, index) => index % 4 === 2 && blue < 200 && pixels.data[index + 1];
  const painted = pixels.data.filter(isDark).length;
  return { steps, title: page.querySelector("h1").textContent, painted: painted / width / height };
}

// Tries every move in every position, and counts the endings.
function playEveryGame(page, endings = {}) {
  const moves = [...page.querySelectorAll(".machines button:enabled")];
  const status = page.getElementById("status").textContent;
  if (!moves.length) endings[status] = (endings[status] ?? 0) + 1;
  for (const move of moves) {
    move.click();
    playEveryGame(page, endings);
    page.getElementById("undo").click();
  }
  return endings;
}

addEventListener("load", () => {
  const report = {};
  for (const frame of document.querySelectorAll("iframe")) {
    const page = frame.contentDocument;
    report[frame.name] = page.getElementById("undo") ? playEveryGame(page) : stepThrough(page);
  }
  document.body.textContent = JSON.stringify(report);
});
