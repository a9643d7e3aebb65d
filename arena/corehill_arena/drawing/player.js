// Plays a clip's page. Each frame is a PNG. All but the keyframes are transparent where nothing has changed.

const find = (selector) => document.querySelector(selector);
const [canvas, button, slider, speed, clock] = ["canvas", "button", "input", "select", "output"].map(find);
const { frameMs, keyframeEvery, ticks, frames } = JSON.parse(find("#reel").textContent);
const last = frames.length - 1;
const files = frames.map((text) => new Blob([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))]));

let [wanted, drawn, timer] = [0, -1, 0];
let drawing = false;

/** Frames are decoded as they are needed, since all of them at once are too much for a phone. */
async function draw(frame) {
  const keyframe = frame - (frame % keyframeEvery);
  const first = drawn < frame ? Math.max(keyframe, drawn + 1) : keyframe;
  for (const image of await Promise.all(files.slice(first, frame + 1).map((file) => createImageBitmap(file)))) {
    canvas.getContext("2d").drawImage(image, 0, 0);
    image.close();
  }
  drawn = frame;
  const [now, end] = [ticks[drawn], ticks[last]].map((tick) => tick.toLocaleString("en"));
  clock.value = `${now.padStart(end.length)} / ${end}`;
  find("#outcome").style.visibility = drawn === last ? "" : "hidden";
}

/** A computer that cannot keep up skips frames. */
async function catchUp() {
  if (drawing) return;
  drawing = true;
  while (drawn !== wanted) await draw(wanted);
  drawing = false;
}

function show(frame) {
  slider.value = wanted = Math.max(0, Math.min(last, frame));
  catchUp();
}

function setPlaying(playing) {
  clearInterval(timer);
  timer = playing ? setInterval(advance, frameMs / speed.value) : 0;
  button.textContent = playing ? "Pause" : "Play";
}

function advance() {
  show(wanted + 1);
  if (wanted === last) setPlaying(false);
}

function toggle() {
  if (!timer && wanted === last) show(0);
  setPlaying(!timer);
}

function seek(frame) {
  setPlaying(false);
  show(frame);
}

slider.max = last;
button.onclick = canvas.onclick = toggle;
slider.oninput = () => seek(Number(slider.value));
speed.onchange = () => setPlaying(Boolean(timer));
document.onkeydown = (event) => {
  const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (event.target === speed || event.altKey) return;
  if (way) seek(wanted + way);
  else if (event.key === " " && event.target !== button) toggle();
  else return;
  event.preventDefault();
};
show(0);
setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
