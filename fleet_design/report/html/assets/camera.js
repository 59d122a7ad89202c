// Zooming and dragging the map.

/** Returns the function that sets the frame to look at, and whom to tell the metres in a pixel. */
function makeCamera() {
  const map = byId("map");
  let frame, zoom, centre, pixel, onScale;

  function update() {
    const [width, height] = [frame.width / zoom, frame.height / zoom];
    const within = (value, half, whole) => Math.min(Math.max(value, half), whole - half);
    centre = [within(centre[0], width / 2, frame.width), within(centre[1], height / 2, frame.height)];
    const viewBox = [centre[0] - width / 2, centre[1] - height / 2, width, height].join(" ");
    for (const sheet of map.children) sheet.setAttribute("viewBox", viewBox);
    map.classList.toggle("zoomed", zoom > 1);
    pixel = Math.max(width / (map.clientWidth || 1), height / (map.clientHeight || 1));
    map.style.setProperty("--pixel", pixel);
    onScale(pixel);
    const metres = roundStep(50 * pixel);
    fill("scale", `${figure(metres)} m`).style.width = `${metres / pixel}px`;
  }

  function zoomBy(factor) {
    zoom = Math.min(Math.max(zoom * factor, 1), 64);
    update();
  }

  byId("zoom-in").addEventListener("click", () => zoomBy(1.6));
  byId("zoom-out").addEventListener("click", () => zoomBy(1 / 1.6));
  map.addEventListener("pointermove", (event) => {
    if (!event.buttons || zoom === 1) return;
    centre = [centre[0] - event.movementX * pixel, centre[1] - event.movementY * pixel];
    update();
  });
  new ResizeObserver(() => frame && update()).observe(byId("map-frame"));

  return (wanted, listener) => {
    onScale = listener;
    if (wanted !== frame) [frame, zoom, centre] = [wanted, 1, [0, 0]];
    update();
  };
}
