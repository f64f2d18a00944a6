/* global add, brief, PALETTE */
/* exported Chart */

/** Round numbers that span the values. */
function ticksFor(values, wanted) {
  let low = values.reduce((least, value) => Math.min(least, value), Infinity);
  let high = values.reduce((most, value) => Math.max(most, value), -Infinity);
  if (!(low <= high)) [low, high] = [0, 1];
  if (high - low <= 1e-9 * Math.abs(high)) high = low + (Math.abs(low) || 1);
  const power = 10 ** Math.floor(Math.log10((high - low) / wanted));
  const step = power * [1, 2, 5, 10].find((digit) => digit * power * wanted >= 0.999 * (high - low));
  const first = Math.floor(low / step + 1e-6);
  return Array.from({length: Math.ceil(high / step - 1e-6) - first + 1}, (_, index) => (first + index) * step);
}

/** Curves {label, x, y} on one pair of axes. A null in y is a gap. */
class Chart {
  constructor(parent, width, height) {
    this.size = [width, height];
    this.svg = add(parent, "svg", {viewBox: `0 0 ${width} ${height}`, role: "img"});
    this.legend = add(parent, "div", {class: "bar"});
  }

  /** The axis of values spans `others` too. */
  draw(curves, xLabel, yLabel, others = []) {
    const [width, height] = this.size;
    const [left, right, top, bottom] = [68, width - 24, 24, height - 38];
    const across = ticksFor(curves.flatMap((curve) => curve.x), width / 90);
    const up = ticksFor(curves.flatMap((curve) => curve.y).concat(others).filter(Number.isFinite), 5);
    const along = (ticks, from, to) => (value) =>
      from + (to - from) * (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]);
    const [x, y] = [along(across, left, right), along(up, bottom, top)];
    const svg = this.svg;
    svg.replaceChildren();
    svg.setAttribute("aria-label", `${yLabel} against ${xLabel}`);
    for (const tick of across) add(svg, "text", {x: x(tick), y: bottom + 16, "text-anchor": "middle"}, brief(tick, 9));
    for (const tick of up) {
      add(svg, "line", {class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick)});
      add(svg, "text", {x: left - 6, y: y(tick) + 4, "text-anchor": "end"}, brief(tick, 7));
    }
    add(svg, "text", {x: (left + right) / 2, y: height - 4, "text-anchor": "middle"}, xLabel);
    add(svg, "text", {x: 0, y: 12}, yLabel);
    this.legend.replaceChildren();
    curves.forEach((curve, index) => {
      const steps = curve.y.map((value, at) => {
        if (value === null) return "";
        const point = `${x(curve.x[at]).toFixed(1)} ${y(value).toFixed(1)}`;
        return at === 0 || curve.y[at - 1] === null ? `M${point}h0` : `L${point}`;
      });
      const stroke = PALETTE[index % PALETTE.length];
      add(svg, "path", {class: "curve", stroke, d: steps.join("")});
      if (!curve.label) return;
      const item = add(this.legend, "span");
      add(item, "span", {class: "swatch", style: `background: ${stroke}`});
      item.append(curve.label);
    });
    const now = add(svg, "line", {class: "now"});
    this.mark = (value) => {
      now.setAttribute("y1", top);
      now.setAttribute("y2", bottom);
      for (const end of ["x1", "x2"]) now.setAttribute(end, Math.min(Math.max(x(value), left), right));
    };
  }
}
