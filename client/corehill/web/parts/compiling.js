// Why a wait is long: the server compiles each machine the first time that it runs.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { machine } from "../lib/words.js";
import { useEffect, useState } from "../vendor/preact.js";

const USUAL_WAIT_MS = 700;

const names = new Intl.ListFormat("en");

/**
 * Goes inside whatever says that the page is waiting. Most waits are short, so it asks nothing at first.
 * @param {{after?: number}} props
 */
export function Compiling({ after = USUAL_WAIT_MS }) {
  const [long, setLong] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLong(true), after);
    return () => clearTimeout(timer);
  }, []);
  const machines = useQuery("list_compiling", long ? {} : null, "compiling").data ?? [];
  return (
    machines.length > 0 &&
    html`<span class="compiling">
      The server is compiling ${names.format(machines.map(machine))}. That happens once, and can take a minute.
    </span>`
  );
}
