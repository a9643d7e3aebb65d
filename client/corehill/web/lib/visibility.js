import { signal } from "../vendor/preact.js";

/** Whether this tab is on screen. A hidden one fetches nothing and watches nothing. */
export const visible = signal(!document.hidden);

document.addEventListener("visibilitychange", () => {
  visible.value = !document.hidden;
});
