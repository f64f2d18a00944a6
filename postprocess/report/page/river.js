/* global add, brief, colouring, decode, follow, ramp */
/* exported riverMap */

function bedImage(bed) {
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [bed.width, bed.height];
  const image = new ImageData(bed.width, bed.height);
  const colours = Array.from({length: 256}, (_, shade) =>
    [...ramp([[176, 198, 214], [226, 230, 228], [232, 222, 198]], shade / 255), shade ? 255 : 0]);
  decode(bed.shades, Uint8Array).forEach((shade, at) => image.data.set(colours[shade], 4 * at));
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function drawLandmarks(pen, landmarks, toCanvas) {
  for (const {name, outline} of landmarks) {
    const points = outline.map(([x, y]) => toCanvas(x, y));
    pen.beginPath();
    points.forEach((point) => pen.lineTo(...point));
    if (points.length === 1) pen.arc(...points[0], 3, 0, 7);
    pen.strokeStyle = pen.fillStyle = "#1c2733";
    pen.lineWidth = 2;
    pen.stroke();
    const [x, y] = points.reduce((top, point) => (point[1] < top[1] ? point : top));
    pen.strokeStyle = "#fff";
    pen.lineWidth = 3;
    pen.strokeText(name, x + 6, y - 7);
    pen.fillText(name, x + 6, y - 7);
  }
}

/** The plume over the bed, with north up. Returns the function that shows a frame. */
function riverMap(parent, {bed, cloud, landmarks}) {
  const [wide, tall] = [bed.width * bed.pixel, bed.height * bed.pixel];
  const canvas = add(parent, "canvas", {class: "scene", width: 1200, role: "img", "aria-label": "Map of the plume"});
  canvas.height = Math.min(Math.max(1200 * tall / wide + 60, 320), 700);
  const pen = canvas.getContext("2d");
  const image = bedImage(bed);
  const whole = {x: bed.west + wide / 2, y: bed.north - tall / 2, scale: 0.95 * Math.min(1200 / wide, canvas.height / tall)};
  let view = {...whole};
  let frame = 0;
  const toCanvas = (x, y) => [600 + view.scale * (x - view.x), canvas.height / 2 - view.scale * (y - view.y)];
  const points = colouring(parent, cloud, draw);

  function draw() {
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, ...toCanvas(bed.west, bed.north), view.scale * wide, view.scale * tall);
    const size = cloud.of > 3000 ? 2 : 4;
    points.each(frame, (x, y, _, colour) => {
      const [column, row] = toCanvas(x, y);
      pen.fillStyle = `rgb(${colour})`;
      pen.fillRect(column - size / 2, row - size / 2, size, size);
    });
    pen.font = "14px system-ui, sans-serif";
    drawLandmarks(pen, landmarks, toCanvas);
    const metres = 10 ** Math.floor(Math.log10(300 / view.scale));
    pen.fillStyle = "#1c2733";
    pen.fillRect(16, canvas.height - 16, metres * view.scale, 3);
    pen.fillText(`${brief(metres)} m`, 16, canvas.height - 22);
  }

  const move = (right, down) => {
    view.x -= right / view.scale;
    view.y += down / view.scale;
  };
  const zoom = (factor, right, down) => {
    move(-right, -down);
    view.scale *= factor;
    move(right, down);
    draw();
  };
  follow(canvas, points.bar, (right, down) => { move(right, down); draw(); }, zoom, () => { view = {...whole}; draw(); });
  add(parent, "p", {class: "note"}, `The bed runs from blue at ${brief(bed.range[0], 5)} m to sand at ` +
    `${brief(bed.range[1], 5)} m. Drag to move, and double-click or Ctrl-scroll to zoom.`);
  return (index) => { frame = index; draw(); };
}
