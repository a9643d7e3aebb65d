// Keeping the projector's screen on.

import { html } from "../lib/html.js";
import { visible } from "../lib/visibility.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";

/** Holds a wake lock while the page is on screen. Says whether the browser lacks one, or refused it. */
function useWakeLock() {
  const [refused, setRefused] = useState(false);
  const shown = visible.value;
  useEffect(() => {
    if (!shown) return;
    const lock = navigator.wakeLock?.request("screen").catch(() => null) ?? Promise.resolve(null);
    lock.then((held) => setRefused(!held));
    return () => void lock.then((held) => held?.release());
  }, [shown]);
  return { refused };
}

/** Chrome and Firefox keep the screen on for a live video, however small and silent. Safari wants sound. */
function LiveVideo() {
  const video = useRef(/** @type {HTMLVideoElement | null} */ (null));
  useEffect(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 16, height: 16 });
    const context = canvas.getContext("2d");
    const stream = canvas.captureStream();
    // A canvas sends a frame only when it is drawn on.
    const timer = setInterval(() => context?.fillRect(0, 0, 16, 16), 1000);
    if (video.current) video.current.srcObject = stream;
    return () => {
      clearInterval(timer);
      for (const track of stream.getTracks()) track.stop();
    };
  }, []);
  return html`<video ref=${video} class="awake" autoplay muted playsinline aria-hidden="true" />`;
}

/** No page can tell whether the video has worked, so the host is warned as well. */
export function KeepAwake() {
  const { refused } = useWakeLock();
  const [read, setRead] = useState(false);
  if (!refused) return null;
  const cause = isSecureContext ? "This browser" : "Without HTTPS, the browser";
  return html`<${LiveVideo} />
    ${
      !read &&
      html`<p class="sleep-warning" role="alert">
        ${cause} cannot promise to keep the screen on. Turn off sleep and the screen saver on this computer.
        <button onClick=${() => setRead(true)}>OK</button>
      </p>`
    }`;
}
