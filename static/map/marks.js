// The register's marks, asked for view by view. The answer also has the words and links beside the map.
import { drawPoints } from "./symbols.js";

function showBesideMap({ words, links }) {
  for (const element of document.querySelectorAll("[data-map-words]")) {
    element.textContent = words[element.dataset.mapWords];
    element.hidden = !element.textContent;
  }
  for (const link of document.querySelectorAll("[data-map-link]")) link.href = links[link.dataset.mapLink];
  if (document.querySelector("[data-map-address]")) history.replaceState(null, "", links.here);
}

export function followView(map, source, labels) {
  const drawn = L.layerGroup().addTo(map);
  map.createPane("gaps").style.zIndex = 250;
  let asking;
  const update = async () => {
    asking?.abort();
    const { signal } = asking = new AbortController();
    const address = new URL(source, location);
    const [center, size] = [map.getCenter(), map.getSize()];
    const view = { latitude: center.lat, longitude: center.lng, zoom: map.getZoom(), width: size.x, height: size.y };
    for (const [name, value] of Object.entries(view)) address.searchParams.set(name, value);
    map.getContainer().setAttribute("aria-busy", true);
    let answer;
    try {
      answer = await (await fetch(address, { signal })).json();
    } catch {
      if (signal.aborted) return;
    }
    map.getContainer().removeAttribute("aria-busy");
    drawn.clearLayers();
    labels.set({ points: answer?.points ?? [], clusters: answer?.clusters ?? [] });
    if (!answer) {
      const count = document.querySelector("[data-map-words=count]");
      if (count) count.textContent = "The marks could not be loaded. Reload the page.";
      return;
    }
    if (answer.gaps) drawn.addLayer(L.imageOverlay(answer.gaps.picture, answer.gaps.bounds, { pane: "gaps" }));
    drawn.addLayer(drawPoints(answer.points));
    showBesideMap(answer);
  };
  map.on("zoomstart", () => Object.assign(labels.content, { clusters: [] })).on("moveend", update);
  update();
}
