// The one WebSocket: requests and their answers, subscriptions, and coming back after a loss.

import { decode, encode } from "../vendor/codecs.js";
import { signal } from "../vendor/preact.js";
import { Account } from "./account.js";
import { MAX_REQUEST_BYTES, PROTOCOL_VERSION } from "./constants.js";
import { browser, tab } from "./storage.js";

const HEARTBEAT_MS = 30_000;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;

/** @typedef {keyof Wire.Requests} Kind */
/** @typedef {Wire.Showing | Wire.Frame | Wire.Ended} StreamEvent */
/** @typedef {(progress: Wire.Progress) => void} OnProgress */

/** The server would not do something, or, with the code `lost`, never said. */
export class Refusal extends Error {
  /** @param {{code: string, message: string, retry_after?: number | null, invalid?: Wire.Invalid | null}} error */
  constructor({ code, message, retry_after, invalid }) {
    super(message);
    this.code = code;
    this.retryAfter = retry_after ?? null;
    this.invalid = invalid ?? null;
  }
}

/** @param {unknown} error */
export const asRefusal = (error) =>
  error instanceof Refusal
    ? error
    : new Refusal({ code: "internal", message: error instanceof Error ? error.message : String(error) });

const lost = () =>
  new Refusal({ code: "lost", message: "The server cannot be reached. Try again once it is back." });

export class Server {
  /** `session` counts connections, for whatever lasts only as long as one. */
  link = signal({ up: false, session: 0, trouble: "" });
  account = new Account(this, browser, tab);
  /** @type {Wire.Welcome | null} */
  welcome = null;
  /** How many seconds the server's clock is ahead of this computer's. */
  lead = 0;
  /** @type {Map<number, (event: StreamEvent) => void>} */
  streams = new Map();

  /** @type {WebSocket | null} */
  #socket = null;
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: Refusal) => void, onProgress?: OnProgress}>} */
  #asked = new Map();
  /** @type {Map<string, Set<() => void>>} */
  #topics = new Map();
  #lastId = 0;
  #retryMs = FIRST_RETRY_MS;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;
  #silentBeats = 0;
  #farewell = "";

  start() {
    this.#connect();
    setInterval(() => this.#beat(), HEARTBEAT_MS);
    addEventListener("online", () => this.#socket || this.reconnect());
    // A page that comes back from the browser's history has missed its storage events.
    for (const event of ["storage", "pageshow"])
      addEventListener(event, () => this.account.followOtherTabs());
  }

  /**
   * It waits for the page's first connection. After that, it is refused as `lost` while there is none.
   * @template {Kind} K
   * @param {K} type
   * @param {Wire.Requests[K]["ask"]} fields
   * @param {OnProgress} [onProgress]
   * @returns {Promise<Wire.Requests[K]["result"]>}
   */
  async call(type, fields, onProgress) {
    if (!this.link.peek().session) await until(this.link, ({ up, trouble }) => up || trouble !== "");
    if (!this.link.peek().up) throw lost();
    try {
      return await this.send(type, fields, onProgress);
    } catch (error) {
      if (asRefusal(error).code === "login_required") this.account.refresh();
      throw error;
    }
  }

  /**
   * As `call`, for the requests that log the connection in.
   * @template {Kind} K
   * @param {K} type
   * @param {Wire.Requests[K]["ask"]} fields
   * @param {OnProgress} [onProgress]
   * @returns {Promise<Wire.Requests[K]["result"]>}
   */
  send(type, fields, onProgress) {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      const bytes = encode({ ...fields, type, id }, { ignoreUndefined: true });
      if (bytes.length > MAX_REQUEST_BYTES) {
        throw new Refusal({ code: "limit", message: "That is too long to send. Keep it under 64 KB." });
      }
      if (this.#socket?.readyState !== WebSocket.OPEN) throw lost();
      this.#asked.set(id, { resolve, reject, onProgress });
      this.#socket.send(bytes);
    });
  }

  /**
   * For a request whose answer does not matter.
   * @template {Kind} K
   * @param {K} type
   * @param {Wire.Requests[K]["ask"]} fields
   */
  tell(type, fields) {
    this.call(type, fields).catch(() => {});
  }

  /**
   * Gives the function that unsubscribes.
   * @param {string} topic
   * @param {() => void} listener
   */
  subscribe(topic, listener) {
    const listeners = this.#topics.get(topic) ?? new Set();
    if (!listeners.size && this.link.value.up) this.tell("subscribe", { topic });
    this.#topics.set(topic, listeners.add(listener));
    return () => {
      listeners.delete(listener);
      if (listeners.size) return;
      this.#topics.delete(topic);
      if (this.link.value.up) this.tell("unsubscribe", { topic });
    };
  }

  reconnect() {
    clearTimeout(this.#retry);
    this.#close(this.link.peek().trouble);
    this.#connect();
  }

  #connect() {
    const socket = new WebSocket(`${location.protocol === "https:" ? "wss" : "ws"}://${location.host}/ws`);
    this.#socket = socket;
    this.#silentBeats = 0;
    this.#farewell = "";
    socket.binaryType = "arraybuffer";
    socket.onmessage = (event) => this.#received(/** @type {any} */ (decode(event.data)));
    socket.onclose = () => this.#dropped(socket);
    socket.onopen = () =>
      this.#greet().catch((error) => {
        if (error.code !== "lost") this.#farewell = error.message;
        this.#dropped(socket);
      });
  }

  async #greet() {
    this.welcome = await this.send("hello", { protocol: PROTOCOL_VERSION, sources_as_written: true });
    this.lead = this.welcome.now - Date.now() / 1000;
    await this.account.greet();
    for (const topic of this.#topics.keys()) this.send("subscribe", { topic }).catch(() => {});
    this.#retryMs = FIRST_RETRY_MS;
    this.link.value = { up: true, session: this.link.value.session + 1, trouble: "" };
    this.account.refresh(); // It may have changed before the subscription began.
  }

  /** @param {Wire.Reply | Wire.ErrorMessage | Wire.Progress | Wire.Changed | StreamEvent} message */
  #received(message) {
    this.#silentBeats = 0;
    if (message.type === "changed") {
      for (const listener of this.#topics.get(message.topic) ?? []) listener();
    } else if (message.type === "progress") {
      this.#asked.get(message.id)?.onProgress?.(message);
    } else if (message.type === "reply") {
      this.#answered(message.id)?.resolve(message.result);
    } else if (message.type === "error") {
      if (message.id === null) this.#farewell = message.message;
      else this.#answered(message.id)?.reject(new Refusal(message));
    } else {
      this.streams.get(message.stream)?.(message);
    }
  }

  /** @param {number} id */
  #answered(id) {
    const asked = this.#asked.get(id);
    this.#asked.delete(id);
    return asked;
  }

  /** A dead network closes nothing, so silence after a ping counts as a loss. */
  #beat() {
    if (this.#socket && ++this.#silentBeats > 2) this.#dropped(this.#socket);
    else if (this.link.value.up) this.tell("ping", {});
  }

  /** @param {WebSocket} socket */
  #dropped(socket) {
    if (socket !== this.#socket) return;
    this.#close(this.#farewell || "The server cannot be reached.");
    this.#retry = setTimeout(() => this.#connect(), this.#retryMs * (0.5 + Math.random()));
    this.#retryMs = Math.min(LONGEST_RETRY_MS, this.#retryMs * 2);
  }

  /** @param {string} trouble */
  #close(trouble) {
    const socket = this.#socket;
    if (socket) this.#socket = socket.onclose = socket.onmessage = socket.onopen = null;
    socket?.close();
    this.streams.clear();
    for (const id of [...this.#asked.keys()]) this.#answered(id)?.reject(lost());
    this.link.value = { ...this.link.value, up: false, trouble };
  }
}

/** @typedef {Pick<Server, "call" | "link"> & {account: Pick<Account, "id" | "name">}} Connection What the state modules need of the server. */

export const server = new Server();
export const { account } = server;

/**
 * Sends a request again after each lost connection, but never as another account. The types allow only what is
 * declared safe to retry.
 * @template {keyof Wire.RetrySafe} K
 * @param {Connection} server
 * @param {K} type
 * @param {Wire.Requests[K]["ask"] & Wire.RetrySafe[K]} fields
 */
export async function callUntilAnswered(server, type, fields) {
  const sender = server.account.id.peek();
  while (sender === server.account.id.peek()) {
    try {
      return await server.call(type, fields);
    } catch (error) {
      if (asRefusal(error).code !== "lost") throw error;
      const { session } = server.link.peek();
      await until(server.link, (link) => link.up && link.session > session);
    }
  }
  throw new Refusal({ code: "login_required", message: "Your login ended before the server answered." });
}

/** @param {Server["link"]} link @param {(state: Server["link"]["value"]) => boolean} holds */
async function until(link, holds) {
  let stop = () => {};
  await new Promise((resume) => {
    stop = link.subscribe((state) => holds(state) && resume(null));
  });
  stop();
}
