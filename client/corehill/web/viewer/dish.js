// The gene dish: cells with a nucleus in their owner's shape, on a ground that shows light or one chemical.

import { colourOf, NOBODY } from "../lib/players.js";
import { Bitmap, emblem, INK, mix, rgb, statedGrid } from "./paint.js";

const PITCH = 10;
const [BARE, RICH] = [rgb(INK.ground), rgb("#3b4a63")];

/** @param {import("./stream.js").Picture} picture @param {number} site */
const middle = ({ values: { width } }, site) => [
  ((site % width) + 0.5) * PITCH,
  (Math.floor(site / width) + 0.5) * PITCH,
];

/** @returns {import("./screen.js").Painter} */
export function dishPainter() {
  const ground = new Bitmap();
  return {
    size: ({ values }) => [values.width * PITCH, values.height * PITCH],
    layers: ({ values }) => ["light", ...values.chemicals],
    grid: statedGrid,
    legend: () => [
      ["cell", "cell, brighter with energy"],
      ["wall", "wall"],
      ["born", "born"],
      ["died", "died"],
      ["infected", "infected"],
      ["poisoned", "poisoned"],
    ],

    paint(context, { picture, layer }) {
      const { planes, values } = picture;
      const shown = planes[`site_${layer}`] ?? planes.light;
      ground.resize(values.width, values.height);
      shown.forEach((amount, site) => {
        ground.set(site % values.width, Math.floor(site / values.width), mix(BARE, RICH, amount / 255));
      });
      ground.draw(context, PITCH);

      planes.owner.forEach((owner, site) => {
        if (owner === NOBODY) return;
        const [x, y] = middle(picture, site);
        const energy = Math.sqrt(planes.energy[site] / 255);
        context.strokeStyle = context.fillStyle = colourOf(owner);
        context.beginPath();
        context.roundRect(x - 4.1, y - 4.1, 8.2, 8.2, 3.4);
        context.globalAlpha = 0.14 + 0.36 * energy;
        context.fill();
        context.globalAlpha = 1;
        context.lineWidth = 0.1 + (0.7 * planes.wall[site]) / 255;
        context.stroke();
        emblem(context, owner, x, y, 1.1 + 1.4 * energy);
      });
    },

    animate(context, { picture, vocabulary }, phase) {
      const bits = vocabulary.activity_bits;
      context.strokeStyle = context.fillStyle = "#fff";
      context.lineWidth = 0.7;
      picture.planes.activity.forEach((events, site) => {
        if (!events) return;
        const [x, y] = middle(picture, site);
        context.beginPath();
        if (events & bits.born) context.arc(x, y, 5 + phase, 0, 2 * Math.PI);

        for (const lean of events & bits.died ? [-3, 3] : []) {
          context.moveTo(x - lean, y - 3);
          context.lineTo(x + lean, y + 3);
        }
        context.stroke();
        if (events & bits.infected) context.fillRect(x - 1.8, y - 1.8, 3.6, 3.6);
        for (const spot of events & bits.poisoned ? [-2.4, 0, 2.4] : [])
          context.fillRect(x + spot - 0.6, y - 0.6, 1.2, 1.2);
      });
    },
  };
}
