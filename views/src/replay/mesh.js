// Draws the PEs, their links and their buses. PEs are 100 units apart.

const RAMP = [[247, 250, 226], [178, 225, 186], [84, 184, 196], [39, 115, 178], [32, 46, 120]];
// Where there are PEs above the base, they lie in its gaps, each at the centre of what is below it.
const [SIDE, UPPER_SIDE] = stage.parents.length ? [52, 36] : [66, 0];
const BUS_ASIDE = 42;
const [WEST, EAST, NORTH, SOUTH] = [1, 2, 4, 8];

function shade(share) {
  const place = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return `rgb(${RAMP[below].map((from, k) => Math.round(from + (RAMP[below + 1][k] - from) * (place - below)))})`;
}

function shape(parent, name, attributes = {}) {
  const made = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  return parent.appendChild(made);
}

// A bowed arrow, so that those between the same PEs, or along the same line, stay apart.
function arrow([x1, y1], [x2, y2]) {
  const length = Math.hypot(x2 - x1, y2 - y1);
  const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
  const bow = length < 150 ? 22 : Math.min(60 + length / 25, 130);
  const [along, aside] = length < 150 ? [length / 3.6, 12] : [12, SIDE * 0.42];
  const [fromX, fromY] = [x1 + along * dx + aside * dy, y1 + along * dy - aside * dx];
  const [toX, toY] = [x2 - along * dx + aside * dy, y2 - along * dy - aside * dx];
  const [viaX, viaY] = [(x1 + x2) / 2 + bow * dy, (y1 + y2) / 2 - bow * dx];
  const angle = Math.atan2(viaY - toY, viaX - toX);
  const barb = (turn) => `${toX + 15 * Math.cos(angle + turn)} ${toY + 15 * Math.sin(angle + turn)}`;
  return `M${fromX} ${fromY}Q${viaX} ${viaY} ${toX} ${toY}M${barb(0.5)}L${toX} ${toY}L${barb(-0.5)}`;
}

// The sub-buses along one axis, each as its PEs.
function subBuses(alongRows, switches) {
  const [lines, length] = alongRows ? [stage.rows, stage.cols] : [stage.cols, stage.rows];
  const [back, forth] = alongRows ? [WEST, EAST] : [NORTH, SOUTH];
  const found = [];
  for (let line = 0; line < lines; line++) {
    for (let k = 0; k < length; k++) {
      const pe = alongRows ? line * stage.cols + k : k * stage.cols + line;
      const joined = k > 0 && switches(pe) & back && switches(found.at(-1).at(-1)) & forth;
      if (joined) found.at(-1).push(pe);
      else found.push([pe]);
    }
  }
  return found;
}

class Mesh {
  constructor(svg, choose) {
    this.places = stage.pes.map(({ x, y }) => [100 * x, 100 * y]);
    const extent = (k) => {
      const all = this.places.map((place) => place[k]);
      const [least, most] = [Math.min(...all), Math.max(...all)];
      const size = Math.max(most - least + 170, k === 0 ? 570 : 0);
      return [(least + most - size) / 2, size];
    };
    const [[left, width], [top, height]] = [extent(0), extent(1)];
    svg.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);

    const wires = [];
    for (let row = 0; stage.links && row < stage.rows; row++) wires.push(`M0 ${100 * row}H${100 * (stage.cols - 1)}`);
    for (let col = 0; stage.links && col < stage.cols; col++) wires.push(`M${100 * col} 0V${100 * (stage.rows - 1)}`);
    shape(svg, "path", { class: "wires", d: wires.join("") });
    const branch = (parent, pe) => (parent ? `M${this.places[pe]}L${this.places[parent - 1]}` : "");
    shape(svg, "path", { class: "branches", d: stage.parents.flatMap((parents) => parents.map(branch)).join("") });
    this.sides = stage.pes.map(({ height }) => (height ? UPPER_SIDE : SIDE));
    this.boxes = this.places.map(([x, y], pe) => {
      const [side, rx] = [this.sides[pe], stage.pes[pe].height ? UPPER_SIDE / 2 : 9];
      const box = shape(svg, "rect", { x: x - side / 2, y: y - side / 2, width: side, height: side, rx });
      box.addEventListener("click", () => choose(pe));
      return box;
    });
    this.buses = shape(svg, "g", { id: "buses" });
    this.links = shape(svg, "path", { class: "links" });
    this.ownLink = shape(svg, "path", { class: "own-link" });
    const isLegible = Math.max(width, height) < 2000;
    this.texts = isLegible ? this.places.map(([x, y]) => shape(svg, "text", { x, y })) : [];
  }

  // Colours each PE by its value, if there is one to show. Gives the least and the greatest.
  showValues(value, active, chosen, formatWord) {
    const values = value ? this.places.map((_, pe) => value(pe)) : [];
    const [least, most] = [Math.min(...values), Math.max(...values)];
    this.boxes.forEach((box, pe) => {
      const share = most > least ? (values[pe] - least) / (most - least) : 0.25;
      box.setAttribute("fill", value ? shade(share) : "#e9edf2");
      box.setAttribute("stroke", "#9aa5b4");
      box.classList.toggle("inactive", !active(pe));
      box.classList.toggle("chosen", pe === chosen);
      const [text, whole] = [this.texts[pe], value ? formatWord(values[pe]) : ""];
      if (!text) return;
      text.textContent = whole.length > 6 ? `…${whole.slice(-4)}` : whole;
      text.setAttribute("font-size", this.sides[pe] * Math.min(0.45, 1.5 / text.textContent.length));
      text.setAttribute("fill", !active(pe) ? "#9aa5b4" : share > 0.6 ? "white" : "#1f2937");
    });
    return [least, most];
  }

  // `source` gives 1 more than the PE that each reads, or 0.
  showLinks(source, active, chosen) {
    const into = (pe) => {
      const from = source && active(pe) ? source(pe) - 1 : -1;
      return from < 0 || from === pe ? "" : arrow(this.places[from], this.places[pe]);
    };
    this.links.setAttribute("d", this.places.map((_, pe) => into(pe)).join(""));
    this.ownLink.setAttribute("d", into(chosen));
  }

  // Draws the sub-buses along each of `axes`, with a dot at each writer. Gives how many there are.
  showBuses(axes, switches, writes) {
    this.buses.replaceChildren();
    const all = axes.flatMap((alongRows) => subBuses(alongRows, switches).map((pes) => [alongRows, pes]));
    all.forEach(([alongRows, pes], number) => {
      const isUsed = pes.some(writes);
      const colour = `hsl(${(number * 137.508) % 360} 75% ${40 + (number % 3) * 6}%)`;
      const tap = (pe, by = 0) => this.places[pe].map((at, k) => at + (k === Number(alongRows) ? BUS_ASIDE : by));
      const d = `M${tap(pes[0], -30)}L${tap(pes.at(-1), 30)}`;
      shape(this.buses, "path", { d, stroke: colour, "stroke-width": isUsed ? 14 : 8 });
      for (const [cx, cy] of pes.filter(writes).map((pe) => tap(pe))) {
        shape(this.buses, "circle", { cx, cy, r: 14, fill: colour, stroke: "white", "stroke-width": 4 });
      }
    });
    return all.length;
  }
}

