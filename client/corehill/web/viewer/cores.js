// Core Society. A core is a tile of 16 by 16 words; what it does to a neighbour crosses the gap between them.

import { colourOf, NOBODY } from "../lib/players.js";
import { Bitmap, emblem, INK, mix, OWNER_RGB, rgb, statedGrid } from "./paint.js";

/** @typedef {import("./screen.js").Scene} Scene */
/** @typedef {CanvasRenderingContext2D} Context */

const SIDE = 16;
const WORDS = SIDE * SIDE;
const MARGIN = 2;
const PITCH = SIDE + 2 * MARGIN;
const SELF = 4;
/** The share of a written word's glow that is left a frame later. */
const AFTERGLOW = 0.62;

const TILE = rgb(INK.tile);
const WHITE = rgb("#ffffff");

/**
 * Calls `draw` for each core, with the origin at the middle of its tile.
 * @param {Context} context
 * @param {Scene} scene
 * @param {(core: number) => void} draw
 */
function eachCore(context, { picture, scale }, draw) {
  const { width, height } = picture.values;
  for (let core = 0; core < width * height; core++) {
    const [x, y] = [(core % width) + 0.5, Math.floor(core / width) + 0.5];
    context.setTransform(scale, 0, 0, scale, x * PITCH * scale, y * PITCH * scale);
    draw(core);
  }
  context.globalAlpha = 1;
}

/** Turns the drawing so that a target, 0 to 3, lies straight up. @param {Context} context @param {number} target */
const face = (context, target) => context.rotate((target * Math.PI) / 2);

/** @param {Context} context @param {number[]} points Each x, then its y. */
function trace(context, points) {
  context.beginPath();
  for (let at = 0; at < points.length; at += 2) context.lineTo(points[at], points[at + 1]);
}

/** @returns {import("./screen.js").Painter} */
export function coresPainter() {
  const bitmap = new Bitmap();
  let glow = new Float32Array(0);
  /** @type {Wire.Frame | null} */
  let seen = null;

  /** @param {import("./stream.js").Picture} picture */
  function colourWords({ planes: { owner, words, filled, written }, values: { width, height }, frame }) {
    if (glow.length !== words.length || (frame.key && frame !== seen)) glow = new Float32Array(words.length);
    const fading = frame.tick === seen?.tick ? 1 : AFTERGLOW;
    seen = frame;
    bitmap.resize(width * PITCH, height * PITCH);
    for (let core = 0; core < width * height; core++) {
      const [left, top] = [(core % width) * PITCH + MARGIN, Math.floor(core / width) * PITCH + MARGIN];
      const ground = owner[core] === NOBODY ? TILE : mix(TILE, OWNER_RGB[owner[core]], 0.17);
      for (let address = 0, word = core * WORDS; address < WORDS; address++, word++) {
        glow[word] = written[word] ? 1 : glow[word] * fading;
        let colour = ground;
        if (filled[word]) colour = OWNER_RGB[words[word]];
        else if (words[word] !== NOBODY) colour = mix(TILE, OWNER_RGB[words[word]], 0.34);
        if (glow[word] > 0.05) colour = mix(colour, WHITE, 0.7 * glow[word]);
        bitmap.set(left + (address % SIDE), top + Math.floor(address / SIDE), colour);
      }
    }
  }

  /** @param {Context} context @param {Scene} scene */
  function partWords(context, { picture, scale, width }) {
    const height = picture.values.height * PITCH;
    context.fillStyle = INK.ground;
    context.globalAlpha = scale > 3 ? 0.5 : 0.3;
    for (let x = 1; x < width; x++) context.fillRect(x - 1 / scale, 0, 1 / scale, height);
    for (let y = 1; y < height; y++) context.fillRect(0, y - 1 / scale, width, 1 / scale);
    context.globalAlpha = 1;
  }

  return {
    pixelled: true,
    size: ({ values }) => [values.width * PITCH, values.height * PITCH],
    stride: ({ values }) => values.width * values.height,
    grid: statedGrid,
    legend: () => [
      ["word", "word"],
      ["fresh", "just written"],
      ["pointer", "runs next"],
      ["shield", "shield"],
      ["target", "target"],
      ["write", "writing"],
      ["hit", "hit"],
      ["score", "scoring"],
    ],

    paint(context, scene) {
      const { owner, ip, target, energy, shield, activity } = scene.picture.planes;
      const bits = scene.vocabulary.activity_bits;
      colourWords(scene.picture);
      bitmap.draw(context, 1);
      if (scene.scale > 2) partWords(context, scene);
      const edge = SIDE / 2;
      eachCore(context, scene, (core) => {
        const colour = colourOf(owner[core]);
        context.fillStyle = colour;
        if (owner[core] !== NOBODY) {
          context.globalAlpha = activity[core] & bits.scored ? 0.95 : 0.4;
          emblem(context, owner[core], 0, 2.5, 2.6);
        }
        context.globalAlpha = 0.8;
        context.fillRect(-edge, edge - 0.5, (SIDE * energy[core]) / 255, 0.5);
        if (shield[core]) {
          const strength = Math.sqrt(shield[core] / 255);
          context.strokeStyle = colour;
          context.globalAlpha = 0.55 + 0.45 * strength;
          context.lineWidth = 0.2 + 0.6 * strength;
          context.beginPath();
          context.roundRect(-edge - 0.7, -edge - 0.7, SIDE + 1.4, SIDE + 1.4, 1.4);
          context.stroke();
        }
        context.globalAlpha = 1;
        if (owner[core] !== NOBODY || activity[core] & bits.executed) {
          context.fillStyle = "#fff";
          context.fillRect(
            (ip[core] % SIDE) - edge - 0.15,
            Math.floor(ip[core] / SIDE) - edge - 0.15,
            1.3,
            1.3,
          );
        }
        if (target[core] < SELF) {
          face(context, target[core]);
          context.fillStyle = colour;
          trace(context, [-1.5, -edge - 0.6, 0, -edge - 2.1, 1.5, -edge - 0.6]);
          context.fill();
        }
      });
    },

    animate(context, scene, phase) {
      const { owner, target, activity } = scene.picture.planes;
      const { width, height } = scene.picture.values;
      const bits = scene.vocabulary.activity_bits;
      context.lineCap = context.lineJoin = "round";
      eachCore(context, scene, (core) => {
        const doing = activity[core];
        const colour = colourOf(owner[core]);
        // Each core keeps its own beat, or the whole grid would flash as one.
        const beat = (phase + core * 0.381) % 1;
        if (doing & bits.scored && owner[core] !== NOBODY) {
          context.globalAlpha = 0.5 * (1 - beat);
          context.fillStyle = colour;
          emblem(context, owner[core], 0, 2.5, 2.6 + 2.4 * beat);
        }
        if (doing & bits.was_hit) {
          context.globalAlpha = 0.22 * (1 - beat);
          context.fillStyle = "#fff";
          context.fillRect(-SIDE / 2, -SIDE / 2, SIDE, SIDE);
        }
        context.globalAlpha = 1;
        if (target[core] >= SELF || !(doing & (bits.wrote | bits.hit | bits.boosted))) return;
        face(context, target[core]);
        const [x, y] = [core % width, Math.floor(core / width)];
        const wraps = [y === 0, x === width - 1, y === height - 1, x === 0][target[core]];
        // What leaves by one edge of the torus comes in by the other.
        for (let copies = wraps ? 2 : 1; copies > 0; copies--) {
          if (doing & bits.wrote) drawWrite(context, colour, beat);
          if (doing & bits.hit) drawHit(context, colour, beat);
          if (doing & bits.boosted) drawBoost(context, colour, beat);
          context.translate(0, (target[core] % 2 ? width : height) * PITCH);
        }
      });
    },
  };
}

/** Words streaming into the neighbour. @param {Context} context @param {string} colour @param {number} beat */
function drawWrite(context, colour, beat) {
  context.fillStyle = colour;
  context.globalAlpha = 0.3;
  context.fillRect(-5.3, -15, 2.6, 9);
  for (let packet = 0; packet < 4; packet++) {
    const along = (packet + beat) / 4;
    context.globalAlpha = Math.min(1, 2.5 * Math.sin(along * Math.PI));
    context.fillStyle = packet % 2 ? colour : "#fff";
    context.fillRect(-4.7, -6 - 10 * along, 1.4, 1.4);
  }
}

/** A bolt. @param {Context} context @param {string} colour @param {number} beat */
function drawHit(context, colour, beat) {
  const jag = beat < 0.5 ? 1.3 : -1.3;
  trace(context, [4, -5.5, 4 + jag, -8.5, 4 - jag, -10.5, 4 + jag, -12.5, 4, -15.5]);
  for (const [stroke, width, alpha] of /** @type {const} */ ([
    [colour, 2, 0.6],
    ["#fff", 0.6, 1],
  ])) {
    context.strokeStyle = stroke;
    context.lineWidth = width;
    context.globalAlpha = alpha;
    context.stroke();
  }
}

/** Energy handed on. @param {Context} context @param {string} colour @param {number} beat */
function drawBoost(context, colour, beat) {
  const y = -11 - 3 * beat;
  context.globalAlpha = 1 - beat;
  context.strokeStyle = colour;
  context.lineWidth = 0.6;
  trace(context, [-1.6, y + 1.4, 0, y, 1.6, y + 1.4]);
  context.stroke();
}
