// @ts-check
// Lays a movable straightedge over each nomogram. Without this script the chart is as printed.
"use strict";

/**
 * @typedef {[value: number, x: number, y: number]} Mark
 * @typedef {{x: number, y: number}} Point
 * @typedef {{name: string, unit: string, angle: boolean, track: Mark[]}} Scale
 * @typedef {object} Nomogram
 * @property {Scale[]} scales Left, middle and right.
 * @property {number} answer The index of the scale whose value `exact` gives.
 * @property {number[]} example
 * @property {[number, number, number][]} exact Chebyshev terms: two degrees and a coefficient.
 * @property {{exact: string, off: string}} words
 */

/** @type {(scale: Scale) => [number, number]} */
const rangeOf = ({ track }) => [track[0][0], track[track.length - 1][0]];

/** @type {(a: Mark, b: Mark, share: number) => Mark} */
const blend = (a, b, share) => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
  a[2] + share * (b[2] - a[2]),
];

/** @type {(scale: Scale, value: number) => Point} */
function pointOf({ track }, value) {
  const found = track.findIndex((mark, index) => index > 0 && mark[0] >= value);
  const end = found < 0 ? track.length - 1 : found;
  const [a, b] = [track[end - 1], track[end]];
  const [, x, y] = blend(a, b, (value - a[0]) / (b[0] - a[0]));
  return { x, y };
}

/** @type {(scale: Scale, point: Point) => number} */
function valueNearest({ track }, { x, y }) {
  let best = { distance: Infinity, value: track[0][0] };
  for (let index = 1; index < track.length; index++) {
    const [a, b] = [track[index - 1], track[index]];
    const [dx, dy] = [b[1] - a[1], b[2] - a[2]];
    const share = ((x - a[1]) * dx + (y - a[2]) * dy) / (dx * dx + dy * dy);
    const foot = blend(a, b, Math.min(1, Math.max(0, share)));
    const distance = Math.hypot(x - foot[1], y - foot[2]);
    if (distance < best.distance) best = { distance, value: foot[0] };
  }
  return best.value;
}

/**
 * Where the line through two points crosses a scale, or NaN.
 * @type {(scale: Scale, from: Point, to: Point) => number}
 */
function valueCrossed({ track }, from, to) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const sides = track.map(([, x, y]) => ((x - from.x) * dy - (y - from.y) * dx) / Math.hypot(dx, dy));
  const end = sides.findIndex((side, index) => index > 0 && side * sides[index - 1] < 0);
  if (end > 0) return blend(track[end - 1], track[end], sides[end - 1] / (sides[end - 1] - sides[end]))[0];
  return track.find((_, index) => Math.abs(sides[index]) < 0.01)?.[0] ?? NaN;
}

/**
 * The exact value of scale `wanted` that goes with the other two.
 * @type {(chart: Nomogram, values: number[], wanted: number) => number}
 */
function exactValue(chart, values, wanted) {
  /** @type {(all: number[]) => number} */
  const answer = (all) => {
    const [u, v] = [0, 1, 2].filter((index) => index !== chart.answer).map((index) => {
      const [least, most] = rangeOf(chart.scales[index]);
      return Math.acos(Math.min(1, Math.max(-1, (2 * (all[index] - least)) / (most - least) - 1)));
    });
    return chart.exact.reduce((sum, [i, j, term]) => sum + term * Math.cos(i * u) * Math.cos(j * v), 0);
  };
  if (wanted === chart.answer) return answer(values);
  /** @type {(value: number) => number} */
  const miss = (value) => answer(values.map((old, index) => (index === wanted ? value : old))) - values[chart.answer];
  let [low, high] = rangeOf(chart.scales[wanted]);
  const rising = miss(high) > miss(low);
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (miss(middle) < 0 === rising) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * A value to the places that a tenth of a millimetre holds there, and so many `more`.
 * @type {(scale: Scale, value: number, more: number) => string}
 */
function written(scale, value, more) {
  if (scale.angle) {
    const seconds = Math.round(Math.max(value, 0) * 3600);
    const [minutes, rest] = [Math.floor(seconds / 60) % 60, seconds % 60].map((part) => String(part).padStart(2, "0"));
    return `${Math.floor(seconds / 3600)}°${minutes}′${rest}″`;
  }
  const fineness = Math.abs(moved(scale, value, 0.1) - moved(scale, value, -0.1)) / 2;
  const places = Math.min(6, Math.max(0, Math.ceil(-Math.log10(fineness)) + more));
  return value.toFixed(places).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/**
 * A typed number or angle, or NaN.
 * @type {(scale: Scale, text: string) => number}
 */
function typed(scale, text) {
  const parts = text.replace("−", "-").replace(",", ".").split(/[\s°d′'″":]+/).filter(Boolean).map(Number);
  if (parts.length === 0 || parts.length > (scale.angle ? 3 : 1)) return NaN;
  if (parts.slice(1).some((part) => !(part >= 0 && part < 60))) return NaN;
  const first = /^[^°]*[′'″"]/.test(text) && parts.length === 1 ? (/[″"]/.test(text) ? 2 : 1) : 0;
  return parts.reduce((sum, part, index) => sum + part / 60 ** (first + index), 0);
}

/**
 * The value so many millimetres along a scale, towards its greater values.
 * @type {(scale: Scale, value: number, millimetres: number) => number}
 */
function moved(scale, value, millimetres) {
  const [start, end] = rangeOf(scale).map((limit) => pointOf(scale, limit));
  const share = millimetres / Math.hypot(end.x - start.x, end.y - start.y);
  const { x, y } = pointOf(scale, value);
  return valueNearest(scale, { x: x + share * (end.x - start.x), y: y + share * (end.y - start.y) });
}

/** @type {(parent: Element, name: string, attributes: Record<string, string | number>) => SVGElement} */
function addShape(parent, name, attributes) {
  const shape = /** @type {SVGElement} */ (document.createElementNS(parent.namespaceURI, name));
  setAll(shape, attributes);
  return parent.appendChild(shape);
}

/** @type {(element: Element, attributes: Record<string, string | number>) => void} */
function setAll(element, attributes) {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
}

/** @type {(figure: HTMLElement, svg: SVGSVGElement, chart: Nomogram) => void} */
function enliven(figure, svg, chart) {
  const { scales } = chart;
  const values = [...chart.example];
  // The two scales that were set last, the later one last. The third is read.
  let known = [0, 1, 2].filter((index) => index !== chart.answer);

  const panel = figure.insertBefore(document.createElement("div"), svg);
  panel.className = "readings";
  const inputs = scales.map((scale) => {
    const label = panel.appendChild(document.createElement("label"));
    label.append(scale.angle ? scale.name : `${scale.name}, ${scale.unit}`);
    return label.appendChild(document.createElement("input"));
  });
  const output = panel.appendChild(document.createElement("output"));
  const edge = addShape(svg, "g", { class: "straightedge" });
  const line = addShape(edge, "line", {});
  const handles = [0, 2].map((index) => {
    const [least, most] = rangeOf(scales[index]);
    const limits = { "aria-valuemin": least, "aria-valuemax": most };
    return { index, handle: addShape(edge, "circle", { r: 2.5, tabindex: 0, role: "slider", "aria-label": scales[index].name, ...limits }) };
  });

  /** @type {(typing?: HTMLInputElement) => void} */
  function show(typing) {
    const third = 3 - known[0] - known[1];
    const [from, to] = known.map((index) => pointOf(scales[index], values[index]));
    const read = valueCrossed(scales[third], from, to);
    const isOn = !Number.isNaN(read);
    if (isOn) values[third] = read;
    inputs.forEach((input, index) => {
      if (input === typing || (typing && index !== third)) return;
      input.value = index === third && !isOn ? "" : written(scales[index], values[index], 0);
      input.removeAttribute("aria-invalid");
    });
    const exact = () => written(scales[third], exactValue(chart, values, third), 1);
    output.value = isOn ? `${scales[third].name} = ${inputs[third].value} (${chart.words.exact} ${exact()})` : chart.words.off;
    const ends = isOn ? [0, 2].map((index) => pointOf(scales[index], values[index])) : [from, to];
    setAll(line, { x1: ends[0].x, y1: ends[0].y, x2: ends[1].x, y2: ends[1].y });
    for (const { index, handle } of handles) {
      const { x, y } = pointOf(scales[index], values[index]);
      setAll(handle, { cx: x, cy: y, "aria-valuenow": values[index] });
    }
  }

  for (const { index, handle } of handles) {
    /** @type {(value: number) => void} */
    const slide = (value) => {
      // The value is taken as it will be shown, so that the exact answer belongs to the figures.
      const [least, most] = rangeOf(scales[index]);
      values[index] = Math.min(most, Math.max(least, typed(scales[index], written(scales[index], value, 0))));
      known = [2 - index, index];
      show();
    };
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      const toPaper = svg.getScreenCTM()?.inverse();
      if (!handle.hasPointerCapture(event.pointerId)) return;
      slide(valueNearest(scales[index], new DOMPoint(event.clientX, event.clientY).matrixTransform(toPaper)));
    });
    // Chromium does not heed `touch-action` on a shape within an image.
    handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    handle.addEventListener("keydown", (event) => {
      const [start, end] = rangeOf(scales[index]).map((limit) => pointOf(scales[index], limit));
      const up = end.y < start.y ? 1 : -1;
      const way = { ArrowUp: up, ArrowDown: -up, ArrowRight: 1, ArrowLeft: -1 }[event.key];
      if (way === undefined) return;
      event.preventDefault();
      slide(moved(scales[index], values[index], way * (event.shiftKey ? 5 : 0.5)));
    });
  }
  inputs.forEach((input, index) =>
    input.addEventListener("input", () => {
      const [value, [least, most]] = [typed(scales[index], input.value), rangeOf(scales[index])];
      const isOn = value >= least && value <= most;
      input.setAttribute("aria-invalid", String(!isOn));
      if (!isOn) {
        output.value = chart.words.off;
        return;
      }
      values[index] = value;
      known = [known[1] === index ? known[0] : known[1], index];
      show(input);
    }),
  );
  show();
}

for (const figure of document.querySelectorAll("figure")) {
  const [svg, data] = [figure.querySelector("svg"), figure.dataset.nomogram];
  if (svg && data) enliven(figure, svg, JSON.parse(data));
}
