// The recorded run. recording.rs writes it.

const data = JSON.parse(document.getElementById("data").textContent);
const { stage, run } = data;

const frames = data.frames.map(([number, cycle, address, phase, written, changes]) => {
  const [text, kind] = data.program[address];
  const mnemonic = text.split(" ")[0];
  const isCrossbar = mnemonic === "fetch" || mnemonic === "store";
  const shownAs = isCrossbar ? "links" : run.kinds[kind];
  return { number, cycle, address, mnemonic, written, changes, kind: shownAs, phase: data.phases[phase] };
});

// For each signal, the frames in which it changes, each with its new plane.
const histories = new Map(data.signals.map((name) => [name, []]));
frames.forEach(({ changes }, at) => {
  for (let k = 0; k < changes.length; k += 2) histories.get(data.signals[changes[k]]).push([at, changes[k + 1]]);
});

// The place of the last item that `holds` for, where those come first; 0 if there is none.
function lastWhere(items, holds) {
  let [low, high] = [0, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) low = middle;
    else high = middle;
  }
  return low;
}

// What each PE holds in a signal after frame `at`, as a function of the PE.
function plane(signal, at) {
  const history = histories.get(signal);
  const [, number] = history[lastWhere(history, ([frame]) => frame <= at)];
  const [least, bits, letters] = data.planes[number].split(",");
  return (pe) => {
    let excess = 0;
    for (let bit = (pe + 1) * bits - 1; bit >= pe * bits; bit--) {
      excess = 2 * excess + (((letters.charCodeAt(Math.floor(bit / 6)) - 63) >> bit % 6) & 1);
    }
    return Number(least) + excess;
  };
}

