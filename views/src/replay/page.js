// The controls and the panels. Every text is set as text, never as markup.

const PHASE_COLOURS = ["#0072b2", "#b87700", "#00855f", "#b45a8c", "#6f4fb0", "#3d8fbd", "#8c6d31", "#882255"];
const KIND_COLOURS = ["#0072b2", "#d5480b", "#009e73", "#b4bdca"];

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en-US");
const formatWord = (word) => (byId("hex").checked ? BigInt.asUintN(run.wordBits, BigInt(word)).toString(16) : String(word));
const inspected = data.signals.filter((signal) => signal !== "result" && signal !== "sources");
const view = { at: 0, pe: 0, timer: null };
const mesh = new Mesh(byId("mesh"), (pe) => show({ pe }));

function add(parent, name, text = "", style = {}) {
  const made = parent.appendChild(document.createElement(name));
  made.textContent = text;
  Object.assign(made.style, style);
  return made;
}

function drawTimeline() {
  const outermost = run.profile.map(({ phase }) => phase).filter((phase) => phase && !phase.includes("/"));
  const inners = [...new Set(data.phases.map((phase) => phase.split("/")[1]))];
  for (const depth of [1, 2]) {
    const named = data.timeline.map(([cycle, phase]) => [cycle, data.phases[phase].split("/").slice(0, depth)]);
    const bands = named.filter(([, path], k) => k === 0 || path.join("/") !== named[k - 1][1].join("/"));
    bands.forEach(([from, path], k) => {
      const share = ((bands[k + 1]?.[0] ?? run.cycles) - from) / run.cycles;
      const colour = PHASE_COLOURS[outermost.indexOf(path[0]) % PHASE_COLOURS.length] ?? "#8793a3";
      const opacity = depth === 1 ? "" : path[1] ? ["88", "55", "aa"][inners.indexOf(path[1]) % 3] : "22";
      const style = { left: `${(100 * from) / run.cycles}%`, width: `${100 * share}%`, background: colour + opacity };
      add(byId("bands"), "div", share > 0.025 ? path[depth - 1] : "", style).classList.toggle("inner", depth === 2);
    });
  }
}

function drawProfile() {
  const key = add(byId("profile"), "caption");
  run.kinds.forEach((kind, k) => key.append(add(key, "i", "", { background: KIND_COLOURS[k] }), kind));
  for (const entry of run.profile) {
    const [row, path] = [add(byId("profile"), "tr"), entry.phase ? entry.phase.split("/") : []];
    row.dataset.phase = entry.phase;
    add(row, "td", path.at(-1) ?? "whole run", { paddingLeft: `${6 + 12 * path.length}px` });
    add(row, "td", count(entry.cycles));
    const bar = add(row, "td");
    run.kinds.forEach((kind, k) => {
      add(bar, "i", "", { width: `${(99 * entry[kind]) / run.cycles}%`, background: KIND_COLOURS[k] });
    });
  }
}

function showMesh({ mnemonic, kind, written }) {
  const [active, flag, switches] = ["active", "flag", "switches"].map((signal) => plane(signal, view.at));
  const signal = byId("value").value;
  const value = signal === "result" && written === null ? null : plane(signal, view.at);
  const [least, most] = mesh.showValues(value, active, view.pe, formatWord);
  byId("scale").style.visibility = value ? "visible" : "hidden";
  if (value) [byId("least").textContent, byId("most").textContent] = [formatWord(least), formatWord(most)];

  mesh.showLinks(kind === "links" ? plane("sources", view.at) : null, active, view.pe);
  const axes = kind === "buses" ? [mnemonic.endsWith("row")] : mnemonic === "switch" ? [true, false] : [];
  const buses = mesh.showBuses(axes, switches, (pe) => kind === "buses" && active(pe) && flag(pe));
  const notes = [`${stage.pes.filter((_, pe) => active(pe)).length} of ${stage.pes.length} PEs are active.`];
  if (kind === "links") notes.push("Arrows show where each word came from.");
  if (buses) notes.push(`${buses} sub-buses, each in its own colour.`);
  if (kind === "buses") notes.push("Dots mark their writers.");
  if (kind === "control") notes.push("The PEs wait for the sequencer.");
  if (stage.parents.length) notes.push("Round PEs are above the base.");
  if (!stage.whole) notes.push(`This is the top left ${stage.rows}x${stage.cols} of the mesh, and the moves within it.`);
  byId("caption").textContent = notes.join(" ");
}

function showPanels({ number, cycle, address, mnemonic, phase, written }) {
  byId("clock").textContent = `cycle ${count(cycle)} · instruction ${count(number + 1)}`;
  byId("scrub").value = cycle;
  byId("phase").textContent = phase.replaceAll("/", " › ") || "In no phase";
  byId("meaning").textContent = data.meanings[mnemonic].replaceAll("`", "");
  byId("listing").replaceChildren();
  for (let line = address - 3; line <= address + 3; line++) {
    const text = line in data.program ? `${String(line).padStart(6)}  ${data.program[line][0]}` : " ";
    add(byId("listing"), "div", text).classList.toggle("current", line === address);
  }
  for (const row of byId("profile").rows) row.classList.toggle("current", row.dataset.phase === phase);

  byId("pe").textContent = stage.pes[view.pe].name;
  byId("registers").replaceChildren();
  for (const signal of inspected) {
    const cells = [["dt", signal], ["dd", formatWord(plane(signal, view.at)(view.pe))]];
    for (const [name, text] of cells) add(byId("registers"), name, text).classList.toggle("written", signal === `r${written}`);
  }
}

function show(change = {}) {
  Object.assign(view, change);
  view.at = Math.max(0, Math.min(view.at, frames.length - 1));
  view.pe = Math.max(0, Math.min(view.pe, stage.pes.length - 1));
  showMesh(frames[view.at]);
  showPanels(frames[view.at]);
}

function play(playing) {
  clearInterval(view.timer);
  byId("play").textContent = playing ? "Pause" : "Play";
  const rate = Number(byId("speed").value);
  const stride = Math.ceil(rate / 30);
  const advance = () => (view.at === frames.length - 1 ? play(false) : show({ at: view.at + stride }));
  if (playing && view.at === frames.length - 1) show({ at: 0 });
  view.timer = playing ? setInterval(advance, (1000 * stride) / rate) : null;
}

function go(at) {
  play(false);
  show({ at });
}

const frameAt = (cycle) => lastWhere(frames, (frame) => frame.cycle <= cycle);

// Goes on, or back, to the first frame that is `wanted`, if there is one.
function seek(way, wanted) {
  let at = view.at + way;
  while (frames[at] && !wanted(frames[at], frames[at - 1])) at += way;
  if (frames[at]) go(at);
}

const startsPhase = (frame, before) => frame.phase !== before?.phase;
const KEYS = {
  " ": () => play(view.timer === null),
  ArrowLeft: () => go(view.at - 1),
  ArrowRight: () => go(view.at + 1),
  PageUp: () => go(view.at - Math.ceil(frames.length / 50)),
  PageDown: () => go(view.at + Math.ceil(frames.length / 50)),
  Home: () => go(0),
  End: () => go(frames.length - 1),
  "[": () => seek(-1, startsPhase),
  "]": () => seek(1, startsPhase),
  l: () => seek(1, ({ kind }) => kind === "links"),
  b: () => seek(1, ({ kind }) => kind === "buses"),
};
const BUTTONS = { back: "ArrowLeft", play: " ", step: "ArrowRight", "next-phase": "]", "next-link": "l", "next-bus": "b" };
const PE_STEPS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -stage.cols, ArrowDown: stage.cols };

document.addEventListener("keydown", (event) => {
  const isForControl = event.target.matches?.(event.key === " " ? "select, button, [type=checkbox]" : "select");
  if (isForControl || event.ctrlKey || event.metaKey || event.altKey) return;
  const movesPe = event.shiftKey && event.key in PE_STEPS;
  const action = movesPe ? () => show({ pe: view.pe + PE_STEPS[event.key] }) : KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
});
for (const [id, key] of Object.entries(BUTTONS)) byId(id).addEventListener("click", KEYS[key]);
for (const id of ["value", "hex"]) byId(id).addEventListener("change", () => show());
byId("speed").addEventListener("change", () => play(view.timer !== null));
byId("scrub").addEventListener("input", (event) => go(frameAt(Number(event.target.value))));

const sampling = frames.length < run.executed ? `, of which ${count(frames.length)} are shown, in evenly spaced bursts` : "";
byId("about").textContent = `${count(run.cycles)} cycles. ${count(run.executed)} instructions ran${sampling}.`;
byId("scrub").max = run.cycles;
byId("next-bus").disabled = !frames.some(({ kind }) => kind === "buses");
byId("scale").querySelector("i").style.background = `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map(shade)})`;
for (const signal of inspected) add(byId("value"), "option", signal);
drawTimeline();
drawProfile();

// As in page.html#cycle=900&pe=5, for a link to one moment.
const asked = new URLSearchParams(location.hash.slice(1));
show({ at: frameAt(Number(asked.get("cycle"))), pe: Math.trunc(Number(asked.get("pe"))) || 0 });
