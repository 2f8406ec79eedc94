// Points on a canvas, which stays quick with thousands. Shapes differ, so that color is never the only sign.
export const INK = "#1c2421";
export const ACCENT = "#17604a";
export const SYMBOL_RADIUS = 7;
const FAULT = "#a3271d";

const outline = (...corners) => (pen, x, y) => {
  for (const [right, down] of corners) pen.lineTo(x + right, y + down);
  pen.closePath();
};
const circle = (radius) => (pen, x, y) => pen.arc(x, y, radius, 0, 2 * Math.PI);
const triangle = (size) => outline([0, -size], [size * 0.92, size * 0.62], [-size * 0.92, size * 0.62]);
const cross = (pen, x, y) => {
  for (const side of [-5, 5]) {
    pen.moveTo(x - side, y - 5);
    pen.lineTo(x + side, y + 5);
  }
};

const SYMBOLS = {
  filled: { trace: triangle(8), color: "white", weight: 1, fillColor: ACCENT },
  open: { trace: triangle(6), color: ACCENT, weight: 1.4, fillColor: "white" },
  point: { trace: circle(3), color: INK, weight: 1.4, fillColor: "white" },
  dot: { trace: circle(4), color: "white", weight: 1, fillColor: ACCENT },
  stray: { trace: outline([0, -6], [6, 0], [0, 6], [-6, 0]), color: "white", weight: 1, fillColor: FAULT },
  square: { trace: outline([-5, -5], [5, -5], [5, 5], [-5, 5]), color: "white", weight: 1, fillColor: ACCENT },
  ring: { trace: circle(4.5), color: INK, weight: 1.5, fillColor: "white" },
  cross: { trace: cross, color: FAULT, weight: 2.5, fill: false },
};

// Leaflet's circle, with another path: it keeps the circle's clicks and redrawing.
const Shape = L.CircleMarker.extend({
  options: { radius: SYMBOL_RADIUS + 1, fillOpacity: 1 },
  _updatePath() {
    const renderer = this._renderer;
    if (!renderer._drawing || this._empty()) return;
    renderer._ctx.beginPath();
    this.options.trace(renderer._ctx, this._point.x, this._point.y);
    renderer._fillStroke(renderer._ctx, this);
  },
});

// The most important comes first, so it is drawn last.
export function drawPoints(points) {
  const group = L.featureGroup();
  for (const point of [...points].reverse()) {
    group.addLayer(new Shape(point.at, { ...SYMBOLS[point.symbol], point, interactive: Boolean(point.name) }));
    if (point.circled) {
      group.addLayer(L.circleMarker(point.at, { radius: 12, color: INK, weight: 1.5, fill: false, interactive: false }));
    }
  }
  group.bindTooltip(({ options: { point } }) => Object.assign(document.createElement("span"), {
    textContent: [point.name, point.remark].filter(Boolean).join(": "),
  }), { direction: "top", offset: [0, -6] });
  return group.on("click", ({ layer }) => layer.options.point.link && location.assign(layer.options.point.link));
}
