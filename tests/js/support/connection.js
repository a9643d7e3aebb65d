import { Refusal } from "../../../client/corehill/web/lib/server.js";
import { signal } from "../../../client/corehill/web/vendor/preact.js";
import { settle } from "./clock.js";

/**
 * @typedef {object} Request One that waits for the test to answer it.
 * @property {string} type
 * @property {any} fields
 * @property {(result: unknown) => Promise<void>} answer
 * @property {(code: string) => Promise<void>} refuse
 * @property {(progress: any) => void} progress
 */

/** @param {string} code @param {number} [retryAfter] */
export const refusal = (code, retryAfter) => new Refusal({ code, message: code, retry_after: retryAfter });

/** @param {string | null} player */
export const idOf = (player) => (player === null ? null : Number.parseInt(player, 36));

/** A connection whose requests the test answers, in any order. */
export class ManualConnection {
  link = signal({ up: true, session: 1, trouble: "" });
  account = {
    id: signal(/** @type {number | null} */ (null)),
    name: signal(/** @type {string | null} */ (null)),
  };
  /** @type {Request[]} */
  requests = [];

  /** @param {string} type @param {unknown} fields @param {(progress: Wire.Progress) => void} [onProgress] @returns {Promise<any>} */
  call(type, fields, onProgress = () => {}) {
    return new Promise((resolve, reject) => {
      this.requests.push({
        type,
        fields,
        progress: onProgress,
        answer(result) {
          resolve(result);
          return settle();
        },
        refuse(code) {
          reject(refusal(code));
          return settle();
        },
      });
    });
  }

  get last() {
    return this.requests[this.requests.length - 1];
  }

  /** @param {string | null} player */
  logIn(player) {
    this.account.name.value = player;
    this.account.id.value = idOf(player);
  }

  disconnect() {
    this.link.value = { ...this.link.value, up: false };
  }

  reconnect() {
    this.link.value = { ...this.link.value, up: true, session: this.link.value.session + 1 };
  }
}
