import { useLayoutEffect, useRef } from "../vendor/preact.js";

/** @param {KeyboardEvent} event */
function isShortcut(event) {
  const [target] = event.composedPath();
  if (event.ctrlKey || event.metaKey || event.altKey || !(target instanceof HTMLElement)) return false;
  if (target.isContentEditable || target.matches("select, input:not([type=range], [type=checkbox])"))
    return false;
  return event.key !== " " || !target.matches("button, summary, [type=checkbox]");
}

/** Single keys, for as long as nobody is typing in a field. @param {Record<string, () => void>} actions */
export function useKeys(actions) {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    const pressed = (/** @type {KeyboardEvent} */ event) => {
      if (!Object.hasOwn(latest.current, event.key) || !isShortcut(event)) return;
      event.preventDefault();
      latest.current[event.key]();
    };
    addEventListener("keydown", pressed);
    return () => removeEventListener("keydown", pressed);
  }, []);
}
