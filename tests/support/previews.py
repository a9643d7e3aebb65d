"""Reading a page as a chat service does."""

import http.client
from contextlib import closing
from html.parser import HTMLParser
from urllib.parse import urlsplit

from tests.support.servers import PATIENCE


def fetch(server, path, headers=None, method="GET"):
    with closing(http.client.HTTPConnection("127.0.0.1", server.web_port, timeout=PATIENCE)) as connection:
        connection.request(method, path, headers=headers or {})
        response = connection.getresponse()
        response.body = response.read()
        return response


class _Head(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tags = {}

    def handle_starttag(self, tag, attrs):
        assert tag != "img", "a name became markup"
        given = dict(attrs)
        if tag == "meta" and "content" in given:
            self.tags[given.get("property") or given["name"]] = given["content"]


def tags_of(server, path, headers=None):
    response, head = fetch(server, path, headers), _Head()
    assert response.status == 200
    assert b"/main.js" in response.body
    head.feed(response.body.decode())
    return head.tags


def picture_path(tags):
    return urlsplit(tags["og:image"])._replace(scheme="", netloc="").geturl()
