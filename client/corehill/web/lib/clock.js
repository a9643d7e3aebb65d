// The server's time, since a countdown must not depend on how a phone's clock is set.

import { useEffect, useState } from "../vendor/preact.js";
import { server } from "./server.js";

const TICK_MS = 250;

export const serverNow = () => Date.now() / 1000 + server.lead;

export function useNow() {
  const [, redraw] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => redraw(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  return serverNow();
}

/** As in 4:05, 1:00:00 or 3 days. @param {number} seconds */
export function span(seconds) {
  const whole = Math.max(0, Math.ceil(seconds));
  if (whole >= 2 * 86_400) return `${Math.floor(whole / 86_400)} days`;
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const two = (/** @type {number} */ figure) => `${figure}`.padStart(2, "0");
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

/** @param {{to: number}} props */
export const Countdown = ({ to }) => span(to - useNow());
