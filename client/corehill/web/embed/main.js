// What other sites may put in a frame. It has no other pages, and does not follow links: they open a new tab.

import { html } from "../lib/html.js";
import { routed } from "../lib/router.js";
import { server } from "../lib/server.js";
import { Empty } from "../parts/basics.js";
import { render } from "../vendor/preact.js";
import { EmbeddedBoard } from "./board.js";
import { Frame } from "./frame.js";
import { EmbeddedReplay } from "./replay.js";

const ROUTES = {
  "embed/matches/#id": EmbeddedReplay,
  "embed/leagues/:league": EmbeddedBoard,
  "embed/leagues/:league/tasks/:task": EmbeddedBoard,
};

const nothing = html`<${Frame} page="/">
  <${Empty}>Only a replay or a board can be embedded. Press Embed on its page, and copy the HTML.<//>
<//>`;

server.start();
render(routed(ROUTES) ?? nothing, /** @type {HTMLElement} */ (document.getElementById("app")));
