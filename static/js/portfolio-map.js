(() => {
  const holder = document.getElementById("map");
  if (!holder) return;
  const data = JSON.parse(document.getElementById("map-data").textContent);
  const table = document.getElementById("in-view");
  const newSite = document.getElementById("new-site");
  const language = document.documentElement.lang;
  const degrees = new Intl.NumberFormat(language, { maximumFractionDigits: 4 }).format;
  const MOST_LISTED = 100;

  // The map is cut in the widest gap between sites, so that those round 180° stay together.
  function westernEdge(longitudes) {
    const sorted = longitudes.slice().sort((a, b) => a - b);
    let edge = sorted[0];
    let widest = sorted[0] + 360 - sorted.at(-1);
    for (let i = 1; i < sorted.length; i++) {
      const gap = sorted[i] - sorted[i - 1];
      if (gap > widest) [edge, widest] = [sorted[i], gap];
    }
    return edge;
  }

  // The page has only each site's place and name. The rest is fetched for those that are shown.
  const described = {};
  async function describe(points) {
    const keys = points.map((point) => point[3]).filter((key) => !described[key]);
    if (!keys.length) return;
    try {
      const answer = await fetch(`${location.pathname}?described=${keys}`);
      Object.assign(described, await answer.json());
    } catch {
      // Without a connection, the names stand alone.
    }
  }
  const linesOf = (point) => described[point[3]]?.lines ?? [];

  function linkTo([, , , key, name], link) {
    if (described[key]) link.href = described[key].url;
    link.textContent = name;
    return link;
  }

  function popUp(point) {
    const box = document.createElement("div");
    box.append(linkTo(point, document.createElement("a")));
    for (const line of linesOf(point)) {
      box.appendChild(document.createElement("div")).textContent = line;
    }
    return box;
  }

  // Leaflet draws only circles at a fixed size, and 10,000 icons would be too slow.
  const Shape = L.CircleMarker.extend({
    _updatePath() {
      if (this._empty()) return;
      const { corners, radius } = this.options;
      this._parts = [corners.map((corner) => this._point.add(corner.multiplyBy(radius / 7)))];
      this._renderer._updatePoly(this, true);
    },
  });

  // Points on a canvas can't take the focus, so the keyboard reaches them through this table.
  let listings = 0;
  async function listInView(map, group) {
    if (!table.open) return;
    const listing = ++listings;
    const bounds = map.getBounds();
    const { compare } = new Intl.Collator(language, { numeric: true });
    const seen = group.getLayers().filter((marker) => bounds.contains(marker.getLatLng()));
    seen.sort((a, b) => compare(a.options.point[4], b.options.point[4]));
    const listed = seen.slice(0, MOST_LISTED);
    await describe(listed.map((marker) => marker.options.point));
    if (listing !== listings) return;
    const rows = listed.map((marker) => {
      const { point } = marker.options;
      const row = table.querySelector("template").content.cloneNode(true);
      linkTo(point, row.querySelector("a"));
      const cells = row.querySelectorAll("td");
      const texts = [...point.slice(0, 2).map(degrees), ...linesOf(point)];
      texts.forEach((text, i) => cells[i].append(text));
      cells[7].append(data.labels[point[2]]);
      row.querySelector("button").addEventListener("click", () => {
        marker.fire("click", { latlng: marker.getLatLng() }, true);
        holder.querySelector(".leaflet-popup:last-child .leaflet-popup-content a").focus();
      });
      return row;
    });
    table.querySelector("tbody").replaceChildren(...rows);
    table.querySelector(".more").hidden = seen.length <= MOST_LISTED;
  }

  // A pixel of a wide view spans kilometres, so the form lets people correct the numbers.
  function offerNewSite(map, place) {
    const { lat, lng } = place.wrap();
    if (Math.abs(lat) > 90) return;
    const box = document.importNode(newSite.content.firstElementChild, true);
    const link = box.querySelector("a");
    link.search = new URLSearchParams({
      latitude_deg: lat.toFixed(4),
      longitude_deg: lng.toFixed(4),
    });
    box.firstElementChild.textContent = `${degrees(lat)}° ${degrees(lng)}°`;
    map.openPopup(box, place);
    link.focus({ preventScroll: true });
  }

  async function drawOutline(map) {
    const { coordinates } = await (await fetch(holder.dataset.outline)).json();
    // Under any tiles, so that it still shows where they can't be reached.
    map.createPane("outline").style.zIndex = 150;
    const renderer = L.canvas({ pane: "outline" });
    const look = { color: "#a9b4be", weight: 1, fillColor: "#f7f5ef", fillOpacity: 1 };
    for (const turn of [-360, 0, 360]) {
      for (const polygon of coordinates) {
        const rings = polygon.map((ring) => ring.map(([x, y]) => [y, x + turn]));
        L.polygon(rings, { ...look, renderer, interactive: false }).addTo(map);
      }
    }
    holder.dataset.drawn = data.points.length;
  }

  const zooms = { zoomSnap: 0.5, minZoom: 1, maxZoom: 17, zoomControl: false };
  const map = L.map(holder, { preferCanvas: true, ...zooms });
  const { zoomIn, zoomOut, close, units } = holder.dataset;
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  map.on("popupopen", ({ popup }) => {
    popup.getElement().querySelector(".leaflet-popup-close-button").ariaLabel = close;
  });
  map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth");
  if (data.tile_url) {
    const credit = document.createElement("span");
    credit.textContent = data.tile_credit;
    const options = { attribution: credit.innerHTML, referrerPolicy: "origin" };
    L.tileLayer(data.tile_url, options).addTo(map);
  }
  L.control.scale({ metric: units !== "us", imperial: units === "us" }).addTo(map);

  const edge = westernEdge(data.points.map((point) => point[1]));
  const places = data.points.map(([y, x]) => [y, x < edge ? x + 360 : x]);
  if (places.length) map.fitBounds(places, { padding: [30, 30], maxZoom: 9 });
  else map.setView([10, 20], 2);

  const look = { radius: places.length > 1000 ? 4 : 7, color: "#1d2b36", weight: 0.7, fillOpacity: 1 };
  const classes = data.shapes.map((shape, i) => ({
    corners: shape.split(" ").map((pair) => L.point(pair.split(",").map(Number))),
    fillColor: data.colours[i],
  }));
  const markers = data.points.map(
    (point, i) => new Shape(places[i], { ...look, ...classes[point[2]], point }),
  );
  const group = L.featureGroup(markers)
    .bindPopup((marker) => popUp(marker.options.point))
    .addTo(map);
  group.on("click", async ({ propagatedFrom: marker }) => {
    if (described[marker.options.point[3]]) return;
    await describe([marker.options.point]);
    group.getPopup().update();
  });
  map.on("moveend", () => listInView(map, group));
  table.addEventListener("toggle", () => listInView(map, group));
  if (newSite) {
    map.on("click", ({ latlng }) => offerNewSite(map, latlng));
    holder.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== holder) return;
      event.preventDefault();
      offerNewSite(map, map.getCenter());
    });
  }
  drawOutline(map);
})();
