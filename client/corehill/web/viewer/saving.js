// Saving a round as a file. The server draws it, as a guest would see it.

import { download } from "../lib/files.js";
import { html, withFields } from "../lib/html.js";
import { fetched } from "../lib/http.js";
import { useAction } from "../lib/query.js";
import { url } from "../lib/router.js";
import { number } from "../lib/words.js";
import { Problem } from "../parts/basics.js";
import { select } from "../parts/forms.js";
import { useModal } from "../parts/modal.js";
import { useState } from "../vendor/preact.js";

const FORMATS = [
  ["gif", "A GIF of the round, for a chat"],
  ["png", "A PNG of this moment"],
  ["html", "A web page that plays it offline"],
];

/** @param {{match: Wire.MatchInfo, frame: Wire.Frame, onClose: () => void}} props */
function SaveDialog({ match, frame, onClose }) {
  const dialog = useModal();
  const { busy, error, run } = useAction();
  const [format, setFormat] = useState("gif");
  const noun = match.mode === "golf" ? "example" : "round";
  const rounds = [
    [`${frame.round + 1}`, `This one: ${noun} ${number(frame.round + 1)}`],
    ["", match.mode === "golf" ? "A long or failed one" : "The most closely fought"],
  ];
  const save = withFields(({ round }) =>
    run(async () => {
      const which = format === "png" ? { round: frame.round + 1, tick: frame.tick } : { round };
      const response = await fetched(url(["clips", `${match.id}.${format}`], which));
      download(`match-${match.id}.${format}`, await response.blob());
      onClose();
    }),
  );
  const onChange = (/** @type {Event} */ event) =>
    setFormat(/** @type {HTMLSelectElement} */ (event.currentTarget).value);
  return html`<dialog ref=${dialog} class="card naming" aria-label="Save a clip" onClose=${onClose}>
    <form class="form" onSubmit=${save}>
      <h2>Save a clip</h2>
      ${select("Save as", "format", FORMATS, "gif", { onChange })}
      ${format !== "png" && frame.rounds > 1 && select(`Which ${noun}`, "round", rounds, "")}
      <${Problem} error=${error} />
      <p class="actions">
        <button class="primary" disabled=${busy}>${busy ? "Drawing…" : "Save"}</button>
        <button type="button" onClick=${onClose}>Cancel</button>
      </p>
    </form>
  </dialog>`;
}

/** @param {{stream: import("./stream.js").Stream, picture: import("./stream.js").Picture}} props */
export function SaveClip({ stream, picture: { match, frame } }) {
  const [isOpen, setOpen] = useState(false);
  function open() {
    stream.steer({ paused: true });
    setOpen(true);
  }
  return html`
    <button onClick=${open}>Save a clip</button>
    ${isOpen && html`<${SaveDialog} match=${match} frame=${frame} onClose=${() => setOpen(false)} />`}`;
}
