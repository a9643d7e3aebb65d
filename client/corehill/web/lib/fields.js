// Wording a refusal of one field with the labels of the form that sent it.

import { titled } from "./words.js";

/**
 * The control that fills a field of a request. It says so by its `data-field`, or else by its `name`, which may
 * leave out the start of the path (`title` for `plan.title`) or its end (`inputs` for `inputs[0].counted`).
 * @param {ParentNode | null | undefined} form
 * @param {string} path
 */
export function controlFor(form, path) {
  const controls = /** @type {HTMLElement[]} */ ([...(form?.querySelectorAll("[name], [data-field]") ?? [])]);
  const steps = path.split(/\.|(?=\[)/);
  for (let end = steps.length; end > 0; end--) {
    for (let start = 0; start < end; start++) {
      const wanted = steps.slice(start, end).join(".").replaceAll(".[", "[");
      const found = controls.find((one) => (one.dataset.field ?? one.getAttribute("name")) === wanted);
      if (found) return found;
    }
  }
}

/** A label without its aside, as in "Starts (or when you say)". @param {Element | null} [control] */
const labelOf = (control) =>
  (control?.closest("label")?.querySelector("span") ?? control?.querySelector("legend"))?.textContent?.split(
    /,| \(/,
  )[0];

/**
 * @param {ParentNode | null | undefined} form
 * @param {Wire.Invalid} invalid
 */
export function worded(form, { field, problem }) {
  const subject = labelOf(controlFor(form, field)) ?? titled(field.replace(/^.*\.|\[.*/g, ""));
  const said = problem.replace(/`(\w+)`/g, (quoted, other) => {
    const label = labelOf(controlFor(form, other) ?? form?.querySelector(`[data-field$=".${other}"]`));
    return label ? `“${label}”` : quoted;
  });
  return `${subject}: ${said}`;
}
