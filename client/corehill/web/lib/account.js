// Who is logged in. Every page reads it here, and it follows the server and the browser's other tabs.

import { batch, signal } from "../vendor/preact.js";

const RETRY_MS = 2000;
const ENDED = "Your login has ended.";
const OWNER = "owner";
const TO_REVOKE = "revoke";
/** The start of the only keys in a tab's storage that outlast a login: edits that the server lacks. */
export const UNSENT = "unsent.";

/** @typedef {import("./storage.js").Store} Store */
/** @typedef {Pick<import("./server.js").Server, "send" | "tell" | "subscribe" | "reconnect">} Transport */

/** @param {number} id */
const topicOf = (id) => `account:${id}`;

/** @param {any} refusal */
const isRevoked = (refusal) => ["login_required", "forbidden"].includes(refusal.code);

export class Account {
  /** It owns whatever the page keeps, since a name can change. Null is a guest. */
  id = signal(/** @type {number | null} */ (null));
  name = signal(/** @type {string | null} */ (null));
  host = signal(false);
  awaitingApproval = signal(false);
  /** Why the login ended, if this tab did not end it. */
  ending = signal("");

  #server;
  #browser;
  #tab;
  #token;
  #leaving = false;
  #unsubscribe = () => {};

  /** @param {Transport} server @param {Store} browser @param {Store} tab */
  constructor(server, browser, tab) {
    this.#server = server;
    this.#browser = browser;
    this.#tab = tab;
    this.#token = browser.recall("token");
  }

  /** The topics that announce a change to the account. */
  get topics() {
    return this.id.value === null ? [] : [topicOf(this.id.value)];
  }

  /** Logs a new connection in with the saved token. */
  async greet() {
    await this.#revokeLeftToken();
    if (this.#token) await this.#resume();
    else this.#become(null);
  }

  /** Asks the server whose the token is now. */
  refresh() {
    this.#resume().catch((error) => error.code === "lost" || setTimeout(() => this.refresh(), RETRY_MS));
  }

  /** A new connection makes sure that no request goes out under the wrong account. */
  followOtherTabs() {
    const token = this.#browser.recall("token");
    if (token === this.#token) return;
    this.#token = token;
    this.#server.reconnect();
    if (this.id.peek() !== null && !this.#leaving) this.ending.value = ENDED;
    this.#become(null);
  }

  /** @param {Wire.Login} login What this tab's own request was answered with. */
  loggedIn(login) {
    this.#token = login.token;
    this.#browser.remember("token", login.token);
    this.#become(login);
  }

  /** @param {() => Promise<unknown>} request One that ends the login at the server. */
  async logOut(request) {
    const token = this.#token;
    this.#leaving = true;
    try {
      await request();
    } catch (error) {
      // The news can come before the answer, and from another tab it closes this connection.
      if (token === this.#token) throw error;
    } finally {
      this.#leaving = false;
    }
    if (token === this.#token) this.#end("");
  }

  /** Without a connection, the browser forgets the login now, and has it revoked at the next. */
  logOutOffline() {
    this.#browser.remember(TO_REVOKE, this.#token);
    this.#end("");
  }

  async #revokeLeftToken() {
    const token = this.#browser.recall(TO_REVOKE);
    if (!token) return;
    try {
      await this.#server.send("resume", { token });
      await this.#server.send("log_out", {});
    } catch (error) {
      if (!isRevoked(error)) throw error;
    }
    this.#browser.remember(TO_REVOKE, null);
  }

  async #resume() {
    const token = this.#token;
    if (!token) return;
    try {
      const login = await this.#server.send("resume", { token });
      if (token === this.#token) this.#become(login);
    } catch (caught) {
      const { code, message } = /** @type {import("./server.js").Refusal} */ (caught);
      if (!isRevoked(caught)) throw caught;
      if (token !== this.#token) return;
      this.#server.tell("log_out", {}); // The connection then forgets the player's trials.
      this.#end(code === "forbidden" ? message : ENDED);
    }
  }

  /** @param {string} why */
  #end(why) {
    // Another tab may have saved a newer token.
    if (this.#browser.recall("token") === this.#token) this.#browser.remember("token", null);
    this.#token = null;
    this.#become(null);
    if (!this.#leaving) this.ending.value = why;
  }

  /** @param {Wire.Login | null} login */
  #become(login) {
    const id = login?.player_id ?? null;
    const changed = id !== this.id.peek();
    this.#handTabTo(id);
    batch(() => {
      this.id.value = id;
      this.name.value = login?.player ?? null;
      this.host.value = login?.host ?? false;
      this.awaitingApproval.value = login?.awaiting_approval ?? false;
      if (login) this.ending.value = "";
    });
    if (!changed) return;
    this.#unsubscribe();
    this.#unsubscribe = id === null ? () => {} : this.#server.subscribe(topicOf(id), () => this.refresh());
  }

  /** What a guest left in the tab becomes the player's. What a player left goes. @param {number | null} id */
  #handTabTo(id) {
    const owner = this.#tab.read(OWNER);
    if (owner !== null && owner !== id) {
      for (const key of this.#tab.keys("")) if (!key.startsWith(UNSENT)) this.#tab.remember(key, null);
    }
    this.#tab.write(OWNER, id);
  }
}

/**
 * Calls `listener` each time that requests can be sent as a player: after a login, and after each reconnection.
 * @param {import("./server.js").Connection} server
 * @param {() => void} listener
 */
export function onEachLogin(server, listener) {
  let latest = "";
  function check() {
    const [id, { up, session }] = [server.account.id.peek(), server.link.peek()];
    const [before, now] = [latest, id !== null && up ? `${id} ${session}` : ""];
    latest = now;
    if (now && now !== before) listener();
  }
  server.account.id.subscribe(check);
  server.link.subscribe(check);
}
