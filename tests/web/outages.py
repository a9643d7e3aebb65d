"""Cuts a browser off from its server's WebSocket, in every tab and across reloads."""

from playwright.sync_api import expect

_SWITCH = """
const sockets = [];
window.cutSockets = () => sockets.splice(0).forEach((socket) => socket.close());
window.WebSocket = class extends WebSocket {
  constructor(address) {
    super(address);
    this.addEventListener("open", (event) => {
      if (!localStorage.outage) return sockets.push(this);
      event.stopImmediatePropagation();
      this.close();
    });
  }
};
"""


def allow_outages(page):
    page.context.add_init_script(_SWITCH)
    page.reload()
    return page


def disconnect(*pages):
    for page in pages:
        page.evaluate("localStorage.outage = 1; cutSockets()")
    for page in pages:
        expect(page.locator(".offline")).to_be_visible()


def reconnect(*pages):
    for page in pages:
        page.evaluate("delete localStorage.outage; dispatchEvent(new Event('online'))")
    for page in pages:
        expect(page.locator(".offline")).to_be_hidden()
