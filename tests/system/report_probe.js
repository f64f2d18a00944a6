// Put at the head of a report, it leaves what a reader would see in the page's title.

const errors = [];
window.addEventListener("error", (event) => errors.push(event.message));
document.addEventListener("securitypolicyviolation", (event) => errors.push(event.blockedURI));

/** The number of strongly coloured pixels, and their mean place from the left, from 0 to 1. */
function coloured(canvas) {
  const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [count, sum] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    const rgb = data.subarray(at, at + 3);
    if (data[at + 3] < 255 || Math.max(...rgb) - Math.min(...rgb) < 60) continue;
    count++;
    sum += (at / 4) % canvas.width;
  }
  return {count, place: sum / count / canvas.width};
}

window.addEventListener("load", () => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const input = document.getElementById("time");
  const frames = [0, input.max].map((frame) => {
    input.value = frame;
    input.dispatchEvent(new Event("input"));
    return {clock: document.getElementById("clock").value, scenes: all("canvas").map(coloured)};
  });
  const sections = Object.fromEntries(all("section").map((section) => [section.id, {
    text: section.textContent,
    curves: all("path", section).map((path) => path.getAttribute("d")),
    rows: all("tr", section).map((row) => [...row.cells].map((cell) => cell.textContent)),
  }]));
  for (const choice of all("select")) {
    choice.selectedIndex = choice.length - 1;
    choice.dispatchEvent(new Event("change"));
  }
  all(".bar button").forEach((button) => button.click());
  document.title = JSON.stringify({
    errors,
    frames,
    requests: performance.getEntriesByType("resource").length,
    tags: [...new Set(all("header *, main *").map((element) => element.localName))],
    header: document.querySelector("header").textContent,
    sections,
  });
});
