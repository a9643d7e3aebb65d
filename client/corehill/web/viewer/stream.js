// One stream of frames, put together into pictures. It outlasts a lost connection and rests in a hidden tab.

import { asRefusal, server } from "../lib/server.js";
import { visible } from "../lib/visibility.js";
import { unzlibSync } from "../vendor/codecs.js";
import { signal, useEffect, useMemo } from "../vendor/preact.js";

/**
 * @typedef {object} Picture
 * @property {Wire.MatchInfo} match
 * @property {string} caption
 * @property {boolean} [repeat] Whether its channel's tournament or hill is over.
 * @property {Wire.Frame} frame
 * @property {Record<string, Uint8Array>} planes
 * @property {Record<string, any>} values
 * @property {Wire.Sample[]} history
 * @property {Given} [given]
 */
/** @typedef {{input: string, seed?: number}} Given What a solution runs on, in place of its hole's examples. */
/** @typedef {{round?: number, tick?: number, paused?: boolean, speed?: number}} Position */
/** @typedef {{channel: string} | ({match: number, trial?: boolean, given?: Given} & Position)} Source */

// Joining a channel twice gives the same id, so a late goodbye could end its successor. They take turns.
let turn = Promise.resolve();

export class Stream {
  picture = signal(/** @type {Picture | null} */ (null));
  error = signal(/** @type {{message: string} | null} */ (null));

  /** @type {number | null} */
  #id = null;
  /** @type {Wire.Showing | null} */
  #showing = null;
  /** @type {Position | null} */
  #wanted = null;
  #steering = false;

  /** @param {Source} source */
  constructor(source) {
    this.source = source;
  }

  /** Starts watching, from where it left off. Gives the function that stops. */
  open() {
    const { session } = server.link.value;
    turn = turn.then(async () => {
      try {
        this.#id = await this.#ask();
        server.streams.set(this.#id, (event) => this.#received(event));
        this.error.value = null;
        if (this.#wanted) this.steer({});
      } catch (error) {
        this.#failed(error);
      }
    });
    return () => {
      turn = turn.then(() => {
        if (this.#id !== null && server.link.value.session === session) {
          server.streams.delete(this.#id);
          server.tell("unwatch", { stream: this.#id });
        }
        this.#id = null;
      });
    };
  }

  /**
   * Pauses, speeds or seeks. Wishes made while one is on its way are merged, so dragging costs little.
   * @param {Position} wish
   */
  async steer(wish) {
    this.#wanted = { ...this.#wanted, ...wish };
    if (this.#steering) return;
    this.#steering = true;
    while (this.#wanted && this.#id !== null) {
      const request = { stream: this.#id, ...this.#wanted };
      this.#wanted = null;
      await server.call("control", request).then(
        () => {
          this.error.value = null;
        },
        (error) => this.#failed(error),
      );
      await new Promise((resume) => setTimeout(resume, 100));
    }
    this.#steering = false;
  }

  /** @param {number} place */
  async inspect(place) {
    return this.#id === null ? null : server.call("inspect", { stream: this.#id, place });
  }

  #ask() {
    if ("channel" in this.source) return server.call("watch_channel", this.source);
    const { round, tick, paused, speed } = this.picture.value?.frame ?? this.source;
    const { match, trial, given } = this.source;
    return server.call("watch_match", { match, trial, ...given, round, tick, paused, speed });
  }

  /** @param {unknown} caught */
  #failed(caught) {
    const error = asRefusal(caught);
    if (error.code !== "lost") this.error.value = error;
  }

  /** @param {import("../lib/server.js").StreamEvent} event */
  #received(event) {
    if (event.type === "showing") this.#showing = event;
    else if (event.type === "ended") this.error.value = event;
    else if (event.type === "frame" && this.#showing) this.#apply(event, this.#showing);
  }

  /** @param {Wire.Frame} frame @param {Wire.Showing} showing */
  #apply(frame, { match, caption, repeat }) {
    const before = frame.key ? null : this.picture.value;
    const planes = { ...before?.planes };
    for (const [name, packed] of Object.entries(frame.planes)) {
      const [plane, old] = [unzlibSync(packed), planes[name]];
      if (old) for (let at = 0; at < plane.length; at++) plane[at] ^= old[at];
      planes[name] = plane;
    }
    const values = { ...before?.values, ...frame.values };
    const history = [...(before?.history ?? []), ...frame.history];
    const given = "given" in this.source ? this.source.given : undefined;
    this.picture.value = { match, caption, repeat, frame, planes, values, history, given };
  }
}

/**
 * @template {Source | null} S
 * @param {S} source Its position counts only at the start.
 * @param {boolean} wanted One that is not keeps its place, and receives nothing.
 */
export function useStream(source, wanted = true) {
  const subject =
    source &&
    ("channel" in source ? source.channel : JSON.stringify([source.trial, source.match, source.given]));
  const stream = useMemo(() => source && new Stream(source), [subject]);
  const { up, session } = server.link.value;
  const shown = visible.value && wanted;
  useEffect(() => (up && shown ? stream?.open() : undefined), [stream, up, session, shown]);
  return /** @type {S extends null ? null : Stream} */ (stream);
}
