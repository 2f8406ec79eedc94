// States, and the counties of the states in view. The land lies under any tiles, and the lines over them.
import { ACCENT } from "./symbols.js";

const COUNTY_LINES_FROM_ZOOM = 7;
const COUNTY_NAMES_FROM_ZOOM = 8;
const STATE_NAMES_FROM_ZOOM = 4;

const fetched = new Map();

function load(address) {
  if (!fetched.has(address)) {
    fetched.set(address, fetch(address).then((response) => response.json()).catch(() => {
      fetched.delete(address);
      return [];
    }));
  }
  return fetched.get(address);
}

export class Outlines {
  counties = new Map();

  constructor(map, address, labels) {
    Object.assign(this, { map, address, labels });
    const canvas = (pane, zIndex) => {
      map.createPane(pane).style.zIndex = zIndex;
      return { renderer: L.canvas({ pane }), interactive: false };
    };
    this.under = canvas("land", 150);
    this.over = canvas("lines", 300);
    load(address).then((states) => {
      for (const { rings } of states) {
        L.polygon(rings, { ...this.under, stroke: false, fillColor: "#f8f9f4", fillOpacity: 1 }).addTo(map);
        L.polyline(rings, { ...this.over, color: "#6b756f", weight: 1.4 }).addTo(map);
      }
      this.states = states;
      map.on("moveend", () => this.update());
      this.update();
    });
  }

  shade(rings, fillOpacity) {
    if (rings.length) L.polygon(rings, { ...this.over, color: ACCENT, weight: 1.2, fillOpacity }).addTo(this.map);
  }

  async update() {
    const { map } = this;
    const turn = this.turn = {};
    const zoom = map.getZoom();
    const inView = zoom < COUNTY_LINES_FROM_ZOOM ? [] : this.states.filter(({ bounds }) => map.getBounds().intersects(bounds));
    const codes = [...new Set(inView.map(({ fips }) => fips))];
    const parts = await Promise.all(codes.map((fips) => load(this.address.replace("states", fips))));
    if (turn !== this.turn) return;
    for (const [fips, lines] of this.counties) if (!codes.includes(fips)) lines.remove();
    codes.forEach((fips, index) => {
      if (!this.counties.has(fips) && parts[index].length) {
        const rings = parts[index].flatMap((county) => county.rings);
        this.counties.set(fips, L.polyline(rings, { ...this.over, color: "#b9c1bc", weight: 1 }));
      }
      this.counties.get(fips)?.addTo(map).bringToBack();
    });
    const named = zoom >= COUNTY_NAMES_FROM_ZOOM ? parts.flat() : zoom >= STATE_NAMES_FROM_ZOOM ? this.states : [];
    this.labels.set({ places: named.map(({ name, center, bounds }) => ({ name, bounds, at: center })) });
  }
}
