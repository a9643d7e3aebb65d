"""What goes between a client and a server in these tests: a wire that can be cut, and a scripted server."""

import contextlib
import socket
import threading

import msgspec

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import PROTOCOL_VERSION, Reply
from corehill_arena.protocol.records import Welcome

HANG_UP = object()


def payloads(peer):
    splitter = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)
    while data := peer.recv(65536):
        splitter.feed(data)
        while (payload := splitter.pop()) is not None:
            yield payload


class Listener:
    """Serves each loopback connection on a thread, and notes the requests."""

    def __init__(self):
        self.requests = []
        self._socket = socket.create_server(("127.0.0.1", 0))
        self._peers = []
        self.port = self._socket.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        _in_background(self._accept)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def asked(self, kind):
        return [request for request in self.requests if request["type"] == kind]

    def cut(self):
        while self._peers:
            _hang_up(self._peers.pop())

    def close(self):
        _hang_up(self._socket)
        self.cut()

    def _accept(self):
        while True:
            peer, _ = self._socket.accept()
            self._peers.append(peer)
            _in_background(self.serve, peer)


class Wire(Listener):
    """Passes everything on to a real server, unless told to lose or change an answer."""

    def __init__(self, server):
        self._server = server
        self._tampering = {}
        super().__init__()

    def lose_answer_to(self, kind):
        """The next such request reaches the server, and the connection breaks in place of its answer."""
        self._tampering[kind] = lambda _: HANG_UP

    def change_answer_to(self, kind, change):
        self._tampering[kind] = change

    def serve(self, peer):
        marked = {}
        upstream = socket.create_connection(("127.0.0.1", self._server.port))
        self._peers.append(upstream)
        _in_background(self._answer, upstream, peer, marked)
        for payload in payloads(peer):
            request = framing.decode_request(payload)
            self.requests.append(request)
            if tamper := self._tampering.pop(request["type"], None):
                marked[request["id"]] = tamper
            upstream.sendall(framing.prefixed(payload))
        _hang_up(upstream)

    def _answer(self, upstream, peer, marked):
        for payload in payloads(upstream):
            message = msgspec.msgpack.decode(payload)
            tamper = marked.pop(message["id"], None) if message["type"] == "reply" else None
            if tamper and tamper(message["result"]) is HANG_UP:
                break
            peer.sendall(framing.prefixed(framing.encode(message)))
        _hang_up(peer)


class Scripted(Listener):
    """Answers each type of request with its function's result: a value, raw `bytes`, or `HANG_UP`."""

    def __init__(self, tls=None, **answers):
        welcome = Welcome(protocol=PROTOCOL_VERSION, version="0")
        self._answers = {"hello": lambda _: welcome, "ping": lambda _: None, "list_leagues": lambda _: []}
        self._answers |= answers
        self._tls = tls
        super().__init__()

    def serve(self, peer):
        if self._tls:
            peer = self._tls.wrap_socket(peer, server_side=True)
            self._peers.append(peer)
        for payload in payloads(peer):
            request = framing.decode_request(payload)
            self.requests.append(request)
            result = self._answers[request["type"]](request)
            if result is HANG_UP:
                break
            peer.sendall(
                result if isinstance(result, bytes) else framed(Reply(id=request["id"], result=result))
            )
        _hang_up(peer)


class Front(Listener):
    """A proxy before one loopback port. It passes on bytes, but first gives out its `answers`, one a request.

    With `tunnel` it is a client's HTTP proxy, and every host that it is asked for is that port.
    """

    def __init__(self, port=None, answers=(), tunnel=False):
        self.answers, self.heads = list(answers), []
        self._target, self._tunnel = port, tunnel
        super().__init__()

    def serve(self, peer):
        head = b""
        while b"\r\n\r\n" not in head and (data := peer.recv(65536)):
            head += data
        self.heads.append(head.decode())
        if self.answers:
            peer.sendall(self.answers.pop(0))
            _hang_up(peer)
            return
        upstream = socket.create_connection(("127.0.0.1", self._target))
        self._peers.append(upstream)
        if self._tunnel:
            peer.sendall(b"HTTP/1.0 200 Connection established\r\n\r\n")
        else:
            upstream.sendall(head)
        _in_background(_pass_on, upstream, peer)
        _pass_on(peer, upstream)


def _pass_on(source, target):
    while data := source.recv(65536):
        target.sendall(data)
    _hang_up(target)


def framed(*messages):
    return b"".join(framing.prefixed(framing.encode(message)) for message in messages)


def _hang_up(peer):
    with contextlib.suppress(OSError):
        peer.shutdown(socket.SHUT_RDWR)
    peer.close()


def _in_background(work, *arguments):
    def until_cut():
        with contextlib.suppress(OSError):
            work(*arguments)

    threading.Thread(target=until_cut, daemon=True).start()
