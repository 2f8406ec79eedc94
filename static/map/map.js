// Draws each scene of surveycalc/tasks/maps/scene.py. The server gives every position.
import "../js_lib_leaflet/leaflet.js";
import { Labels } from "./labels.js";
import { followView } from "./marks.js";
import { Outlines } from "./outlines.js";
import { ACCENT, INK, drawPoints } from "./symbols.js";

const LINE_STYLES = {
  alignment: { color: "#1f5fa8", weight: 2.5 },
  tie: { color: INK, weight: 1.5, dashArray: "6 4" },
  limits: { color: ACCENT, weight: 2, dashArray: "1 5" },
};
const CLOSEST_FIT = 17;

// The wheel and one finger belong to the page. With Ctrl, or with two fingers, they move the map.
function leaveScrollingToPage(map, frame) {
  let timer;
  const hint = () => {
    frame.classList.add("hinting");
    clearTimeout(timer);
    timer = setTimeout(() => frame.classList.remove("hinting"), 1500);
  };
  const first = { capture: true, passive: true };
  frame.addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey) return;
    event.stopPropagation();
    hint();
  }, first);
  frame.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "mouse") map.dragging.enable();
    else map.dragging.disable();
  }, first);
  frame.addEventListener("touchmove", (event) => event.touches.length === 1 && hint(), first);
}

// Clear of the controls, and either below the inset or beside it, whichever shows more.
function fit(map, bounds, inset, options = {}) {
  const corner = L.point(inset?.offsetWidth ?? 0, inset?.offsetHeight ?? 0);
  const below = { paddingTopLeft: [58, corner.y + 26], paddingBottomRight: [44, 44] };
  const beside = { paddingTopLeft: [58, 26], paddingBottomRight: [corner.x + 44, 44] };
  const zoom = (way) => map.getBoundsZoom(bounds, false, L.point(way.paddingTopLeft).add(way.paddingBottomRight));
  map.fitBounds(bounds, { ...(zoom(below) >= zoom(beside) ? below : beside), maxZoom: CLOSEST_FIT, ...options });
}

function addFitButton(zoomControl, showAll) {
  const button = L.DomUtil.create("a", "", zoomControl.getContainer());
  Object.assign(button, { href: "#", title: "Show everything", textContent: "⌂" });
  button.setAttribute("role", "button");
  button.setAttribute("aria-label", button.title);
  L.DomEvent.disableClickPropagation(button).on(button, "click", L.DomEvent.stop).on(button, "click", showAll);
}

function draw(view) {
  const scene = JSON.parse(view.dataset.scene);
  const frame = view.closest(".map-frame");
  const inset = frame.querySelector(".map-inset");
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = L.map(view, {
    attributionControl: false,
    minZoom: 2,
    maxZoom: scene.source ? 19 : 22,
    zoomSnap: scene.source ? 1 : 0.25,
    zoomAnimation: !isCalm,
    fadeAnimation: false,
    renderer: L.canvas({ tolerance: 5 }),
  });
  view.map = map;
  leaveScrollingToPage(map, frame);
  L.control.scale({ metric: scene.is_metric, imperial: !scene.is_metric, maxWidth: 130 }).addTo(map);

  const open = () => {
    if (scene.center) map.setView(scene.center, scene.zoom, { animate: false });
    else fit(map, scene.bounds, inset, { animate: false });
  };
  const showSurroundings = (isWanted) => {
    inset?.setAttribute("aria-pressed", isWanted);
    fit(map, isWanted ? scene.surroundings : scene.bounds, inset);
  };
  open();
  addFitButton(map.zoomControl, () => showSurroundings(false));
  inset?.addEventListener("click", () => showSurroundings(inset.getAttribute("aria-pressed") === "false"));

  if (view.dataset.tiles) {
    // Leaflet throws at a placeholder that it does not know. Tile providers ask who is calling.
    const address = view.dataset.tiles.replace(/\{(?![xyz]\})([^}]*)\}/g, "%7B$1%7D");
    L.tileLayer(address, { maxZoom: 22, maxNativeZoom: 19, referrerPolicy: "strict-origin" }).addTo(map);
  }
  const labels = new Labels(map, frame);
  new Outlines(map, view.dataset.outlines, labels).shade(scene.shaded, 0.08);
  for (const line of scene.lines) L.polyline(line.path, { ...LINE_STYLES[line.style], interactive: false }).addTo(map);
  drawPoints(scene.points).addTo(map);
  labels.set({ points: scene.points });
  if (scene.source) followView(map, scene.source, labels);

  // A card grows with its neighbor, and a folded one has no size. Until someone moves the map, it opens again.
  let isUntouched = true;
  for (const type of ["pointerdown", "keydown", "wheel"]) {
    frame.addEventListener(type, () => { isUntouched = false; }, { passive: true });
  }
  new ResizeObserver(() => {
    const size = map.getSize();
    if (!view.clientWidth || (size.x === view.clientWidth && size.y === view.clientHeight)) return;
    map.invalidateSize();
    if (isUntouched) open();
  }).observe(view);
}

// A style sheet in the page's body may still be on its way, and Leaflet measures at once.
async function drawAll() {
  const waiting = [...document.querySelectorAll("body link[rel=stylesheet]")].filter((link) => !link.sheet);
  await Promise.all(waiting.map((link) => new Promise((done) => { link.onload = link.onerror = done; })));
  for (const view of document.querySelectorAll("[data-scene]:not(.leaflet-container)")) draw(view);
}

drawAll();
document.addEventListener("htmx:afterSettle", drawAll);
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => target.matches?.(".map-view") && target.map?.remove());
