// How players are told apart: by Okabe and Ito's colours, lightened for a dark ground, and by shape.

import { signal, useLayoutEffect } from "../vendor/preact.js";
import { NOBODY } from "./constants.js";
import { html } from "./html.js";

export { NOBODY };

const COLOURS = ["#f5a524", "#56b4e9", "#e58fc0", "#2fcf9f", "#f0e442", "#7080ff", "#f2672e", "#e8e8e8"];
const GREY = "#76829a";

/** Paths in a square from -1 to 1. */
const SHAPES = [
  "M-.9 0a.9 .9 0 1 0 1.8 0a.9 .9 0 1 0-1.8 0z",
  "M0-1L1 0L0 1L-1 0z",
  "M0-.9L1 .8H-1z",
  "M-.8-.8H.8V.8H-.8z",
  "M-.33-.95H.33V-.33H.95V.33H.33V.95H-.33V.33H-.95V-.33H-.33z",
  "M0 .9L1-.8H-1z",
  "M-.9-.85H.9L.2 0L.9 .85H-.9L-.2 0z",
  "M0-1L.3-.34L1-.28L.48 .2L.62 .9L0 .54L-.62 .9L-.48 .2L-1-.28L-.3-.34z",
];
const PATHS = SHAPES.map((shape) => new Path2D(shape));

/** Where the reader's own warrior sits in the match on show. It has the first colour and shape. */
export const ownSeat = signal(0);

/** @param {number} seat */
export function useOwnSeat(seat) {
  useLayoutEffect(() => {
    ownSeat.value = seat;
    return () => {
      ownSeat.value = 0;
    };
  }, [seat]);
}

/** A program on trial, or else a player's newest, or else the first. @param {Wire.Seat[]} seats @param {string | null} player */
export function seatOf(seats, player) {
  const own = seats.filter((seat) => seat.entry === null || seat.player === player);
  const newest = own.sort((a, b) => (b.entry ?? Infinity) - (a.entry ?? Infinity))[0];
  return Math.max(0, seats.indexOf(newest));
}

/** @param {number} owner */
const lookOf = (owner) =>
  (owner === ownSeat.value ? 0 : owner === 0 ? ownSeat.value : owner) % COLOURS.length;

/** @param {number} owner */
export const colourOf = (owner) => (owner === NOBODY ? GREY : COLOURS[lookOf(owner)]);

/** @param {number} owner */
export const shapeOf = (owner) => PATHS[lookOf(owner)];

/** The style that gives an element its player's colour as `--player`. @param {number} owner */
export const tinted = (owner) => ({ "--player": colourOf(owner) });

/** @param {{owner: number}} props */
export const Emblem = ({ owner }) => html`
  <svg class="emblem" viewBox="-1 -1 2 2" aria-hidden="true" style=${tinted(owner)}>
    <path d=${SHAPES[lookOf(owner)]} />
  </svg>`;
