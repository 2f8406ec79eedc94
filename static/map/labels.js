// Names on the map. After every move each takes the first clear place around its point, or is left out.
import { SYMBOL_RADIUS } from "./symbols.js";

const FONT = '12px Arial, "Liberation Sans", sans-serif';
const FONT_STYLES = { prominent: "bold", place: "italic", plain: "" };
const LINE_HEIGHT = 16;
const MOST_NAMES = 400;
const CELL = 40;
const ruler = document.createElement("canvas").getContext("2d");

// Boxes, filed by the cells that they reach into, so that thousands are searched quickly.
class Taken {
  cells = new Map();

  * keys({ x, y, width, height }) {
    for (let column = Math.floor(x / CELL); column * CELL <= x + width; column++) {
      for (let row = Math.floor(y / CELL); row * CELL <= y + height; row++) yield column * 4096 + row;
    }
  }

  add(box) {
    for (const key of this.keys(box)) this.cells.get(key)?.push(box) ?? this.cells.set(key, [box]);
  }

  meets(box) {
    const overlaps = (other) => box.x < other.x + other.width && other.x < box.x + box.width
      && box.y < other.y + other.height && other.y < box.y + box.height;
    for (const key of this.keys(box)) if (this.cells.get(key)?.some(overlaps)) return true;
    return false;
  }
}

const square = ({ x, y }, radius) => ({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
const reach = (point) => (point.circled ? 13 : SYMBOL_RADIUS);

// The top left corners of a name of this width, best first.
function around({ x, y }, gap, width) {
  const [left, middle, right] = [x - gap - width, x - width / 2, x + gap];
  const [above, level, below] = [y - gap - LINE_HEIGHT, y - LINE_HEIGHT / 2, y + gap];
  return [[middle, below], [right, level], [left, level], [middle, above],
    [x - gap, below], [x + gap - width, below], [x - gap, above], [x + gap - width, above]];
}

const centered = ({ x, y }, width) => [-0.5, -1.7, 0.7].map((lines) => [x - width / 2, y + lines * LINE_HEIGHT]);

export class Labels {
  content = { points: [], clusters: [], places: [] };

  constructor(map, frame) {
    Object.assign(this, { map, frame, pane: map.createPane("labels") });
    this.pane.style.zIndex = 620;
    map.on("zoomstart", () => this.clear()).on("moveend resize", () => this.place());
  }

  set(content) {
    Object.assign(this.content, content);
    this.place();
  }

  clear() {
    if (this.pane.contains(document.activeElement)) this.map.getContainer().focus({ preventScroll: true });
    this.pane.replaceChildren();
  }

  place() {
    const { map } = this;
    const size = map.getSize();
    const isInside = ({ x, y, width = 0, height = 0 }) => x >= 0 && y >= 0 && x + width <= size.x && y + height <= size.y;
    const inView = (items) => items
      .map((item) => ({ ...item, pixel: map.latLngToContainerPoint(item.at) }))
      .filter(({ pixel }) => isInside(pixel));
    // A prominent name may cover a lesser symbol. Nothing covers what is firm.
    const [firm, symbols, elements] = [new Taken(), new Taken(), []];
    const show = (element, box) => {
      firm.add(box);
      L.DomUtil.setPosition(element, map.containerPointToLayerPoint([box.x, box.y]).round());
      elements.push(element);
    };
    const name = (item, kind, corners) => {
      ruler.font = `${FONT_STYLES[kind]} ${FONT}`;
      const width = Math.ceil(ruler.measureText(item.name).width) + 4;
      const free = corners(width)
        .map(([x, y]) => ({ x, y, width, height: LINE_HEIGHT + 1 }))
        .filter((box) => isInside(box) && !firm.meets(box));
      const box = free.find((each) => !symbols.meets(each)) ?? (kind === "prominent" && free[0]);
      if (!box) return;
      const label = L.DomUtil.create(item.link ? "a" : "span", `map-label ${kind}`);
      show(Object.assign(label, { textContent: item.name }, item.link && { href: item.link }), box);
    };

    const origin = map.getContainer().getBoundingClientRect();
    for (const control of this.frame.querySelectorAll(".leaflet-control, .map-inset")) {
      const { x, y, width, height } = control.getBoundingClientRect();
      firm.add({ x: x - origin.x - 2, y: y - origin.y - 2, width: width + 4, height: height + 4 });
    }
    // The server keeps these apart. One under a control stays, as it stands for marks that are there.
    for (const cluster of inView(this.content.clusters)) {
      show(this.clusterButton(cluster), square(cluster.pixel, cluster.radius));
    }
    const points = inView(this.content.points);
    for (const point of points) (point.prominent ? firm : symbols).add(square(point.pixel, reach(point)));
    for (const point of points) {
      if (!point.name || elements.length >= MOST_NAMES) continue;
      name(point, point.prominent ? "prominent" : "plain", (width) => around(point.pixel, reach(point) + 2, width));
    }
    // A name that is wider than its county or state would seem to be a neighbor's.
    for (const place of inView(this.content.places)) {
      const [west, east] = place.bounds.map((corner) => map.latLngToContainerPoint(corner).x);
      name(place, "place", (width) => (width < east - west ? centered(place.pixel, width) : []));
    }
    this.clear();
    this.pane.append(...elements);
  }

  clusterButton({ at, name, radius }) {
    const button = Object.assign(L.DomUtil.create("button", "map-cluster"), { type: "button", textContent: name });
    button.style.width = button.style.height = `${2 * radius}px`;
    button.setAttribute("aria-label", `${name} marks: zoom in`);
    button.addEventListener("click", () => this.map.setView(at, this.map.getZoom() + 2));
    return button;
  }
}
