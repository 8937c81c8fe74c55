// The values that a pixel's run stored, line by line, with a slider for each loop and a fold for each call.

/** @import { Inspection, Named, Site, Step } from "./protocol.js" */
import { send } from "./connection.js";
import { fill, icon, iconButton, make, setSlider } from "./dom.js";
import { fileName, placeLink, swatch, valueView } from "./values.js";

/** The iteration that the user chose for each loop, so that it holds from pixel to pixel. @type {Map<string, number>} */
const chosen = new Map();

/** Whether the user opened or closed the calls of each function. @type {Map<string, boolean>} */
const opened = new Map();

/** A run with no more steps than this starts with all its calls open. */
const FEW_STEPS = 30;

/** The button that draws each variable is pressed when this is its span. */
let watched = "";

/** @param {string} span */
export function markWatched(span) {
  watched = span;
  for (const button of document.querySelectorAll("button[data-span]")) {
    button.ariaPressed = String(button.getAttribute("data-span") === watched);
  }
}

/** @param {Named} named */
export function valueRow({ name, type, columns, value }) {
  const looksLikeColor = /^vec[34]$/.test(type) && /col|rgb|tint|albedo|diffuse|sky|light$/i.test(name);
  return make("div", { className: "row" },
    make("span", { className: "name", title: `${type} ${name}` }, name), valueView(value, columns), looksLikeColor && swatch(value));
}

/** @param {Site} site @param {Step} step */
function stepRow(site, { value }) {
  const { name, place: { span } } = site;
  const draw = iconButton("eye", `Draw ${name} over the whole picture`, () => send({ watch: watched === span.join() ? null : { name, span } }));
  draw.dataset["span"] = span.join();
  draw.ariaPressed = String(watched === span.join());
  const row = valueRow({ ...site, value });
  row.append(draw);
  return row;
}

/**
 * The iterations of the loop that starts at `steps[start]`.
 * @param {Step[]} steps
 * @param {number} start
 * @param {number} depth How many loops are around that loop.
 */
function iterationsFrom(steps, start, depth) {
  /** @type {Step[][]} */
  const iterations = [];
  let current = -1;
  for (const step of steps.slice(start)) {
    const iteration = step.iterations[depth];
    if (iteration === undefined || iteration < current) break;
    if (iteration > current) iterations.push([]);
    iterations.at(-1)?.push(step);
    current = iteration;
  }
  return iterations;
}

/** @param {Inspection} inspection */
export function stepsView({ sites, steps: allSteps, calls, problems }) {
  const firstFault = allSteps[problems[0]?.step ?? -1];

  /** @param {Step[]} steps @param {number} depth @param {number} callDepth */
  function callView(steps, depth, callDepth) {
    const name = calls[steps[0]?.calls[callDepth] ?? 0] ?? "";
    const last = steps.at(-1);
    const site = last?.calls.length === callDepth + 1 && sites[last.site];
    const result = site && site.name === "return" && [make("span", { className: "type" }, "→"), valueView(last.value, site.columns)];
    const summary = make("summary", {}, icon("next"), make("code", {}, `${name}()`), ...(result || []));
    const view = make("details", { className: "call" }, summary);
    const build = () => view.open && view.children.length === 1 && view.append(make("div", {}, ...blockView(steps, depth, callDepth + 1)));
    view.open = steps.some((step) => step === firstFault) || (opened.get(name) ?? allSteps.length <= FEW_STEPS);
    view.ontoggle = build;
    summary.onclick = () => void opened.set(name, !view.open);
    build();
    return view;
  }

  /** @param {Step[][]} iterations @param {number} depth @param {number} callDepth */
  function loopView(iterations, depth, callDepth) {
    const key = String(sites[iterations[0]?.[0]?.site ?? 0]?.place.line);
    const last = iterations.length - 1;
    const label = make("span");
    const body = make("div");
    const slider = make("input", { type: "range", min: "0", max: String(last), ariaLabel: "Iteration", hidden: last === 0 });
    const show = (/** @type {number} */ index) => {
      const number = (/** @type {number} */ it) => (iterations[it]?.[0]?.iterations[depth] ?? 0) + 1;
      label.textContent = slider.ariaValueText = `Iteration ${number(index)} of ${number(last)}`;
      setSlider(slider, index);
      fill(body, ...blockView(iterations[index] ?? [], depth + 1, callDepth));
    };
    slider.oninput = () => {
      chosen.set(key, slider.valueAsNumber);
      show(slider.valueAsNumber);
    };
    const faulty = iterations.findIndex((steps) => firstFault && steps.includes(firstFault));
    show(faulty >= 0 ? faulty : Math.min(chosen.get(key) ?? 0, last));
    return make("div", { className: "loop" }, make("div", { className: "iteration" }, icon("loop"), label, slider), body);
  }

  /**
   * @param {Step[]} steps
   * @param {number} depth How many loops are around these steps.
   * @param {number} callDepth How many calls are.
   * @returns {HTMLElement[]}
   */
  function blockView(steps, depth, callDepth) {
    /** @type {HTMLElement[]} */
    const views = [];
    /** @type {{ view: HTMLElement, file: string, line: number } | undefined} */
    let open;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      const site = step && sites[step.site];
      if (!site) continue;
      if (step.iterations.length > depth) {
        const iterations = iterationsFrom(steps, index, depth);
        views.push(loopView(iterations, depth, callDepth));
        index += iterations.flat().length - 1;
        if (open) open.line = 0;
        continue;
      }
      if (step.calls.length > callDepth) {
        const inside = steps.filter((it) => it.calls[callDepth] === step.calls[callDepth]);
        views.push(callView(inside, depth, callDepth));
        index += inside.length - 1;
        if (open) open.line = 0;
        continue;
      }
      const { file, line, excerpt } = site.place;
      if (open?.file !== file || open.line !== line) {
        if (file !== (open ?? sites[0]?.place)?.file) views.push(make("div", { className: "file" }, fileName(file)));
        const text = make("pre", { className: "excerpt", title: excerpt.join("") }, excerpt.join(""));
        open = { view: make("div", { className: "line" }, placeLink(site.place, String(line)), text), file, line };
        views.push(open.view);
      }
      if (step === firstFault) open.view.classList.add("faulty");
      open.view.append(stepRow(site, step));
    }
    return views;
  }

  return blockView(allSteps, 0, 0);
}
