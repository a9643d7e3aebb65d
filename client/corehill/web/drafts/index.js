// This page's drafts, joined to the real connection, storage, clock and page events.

import { server } from "../lib/server.js";
import { browser, tab } from "../lib/storage.js";
import { DraftManager } from "./manager.js";

/** @type {import("./draft.js").Clock} */
const clock = {
  now: Date.now,
  after(delay, action) {
    const timer = setTimeout(action, delay);
    return () => clearTimeout(timer);
  },
};

export const drafts = new DraftManager({ server, browser, tab, clock });

export function startDrafts() {
  drafts.start();
  addEventListener("pagehide", () => drafts.saveAll());
  document.addEventListener("visibilitychange", () => drafts.saveAll());
  addEventListener("beforeunload", (event) => {
    drafts.saveAll();
    if (drafts.atRisk) event.preventDefault();
  });
}
