"""A visitor who speaks Bokeh's protocol with no browser, so that twenty cost little."""

import json
import re
from base64 import b64encode
from typing import Any

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import WebSocketClientConnection, websocket_connect

_CHUNK_BYTES = 4 << 20
_CARD = re.compile(r'data-pattern=\\"([\w-]+)\\".*?data-figure=\\"induced\\">([\d,]+)<')
_COMPONENT = re.compile(r'"id": ?"(\w+)", ?"attributes": ?\{"name": ?"(Uploader|Connection)"')


class Visitor:
    _socket: WebSocketClientConnection
    _uploader: str

    async def arrive(self, url: str) -> dict[str, int]:
        """Open the page, and return the induced counts that it shows first."""
        page = await AsyncHTTPClient().fetch(url, request_timeout=300)
        token = re.findall(r'"token": ?"([^"]+)"', page.body.decode())[0]
        origin = {"Origin": url.rstrip("/")}
        request = HTTPRequest(f"ws{url[4:]}ws", headers=origin, request_timeout=300)
        self._socket = await websocket_connect(
            request, subprotocols=["bokeh", token], max_message_size=1 << 28
        )
        await self.until('"ACK"')
        await self._send("PULL-DOC-REQ", {})
        document = await self.until('"Uploader"')
        ids = {name: id_ for id_, name in _COMPONENT.findall(document)}
        self._uploader = ids["Uploader"]
        await self._event("data_event", {"model": {"id": ids["Connection"]}, "data": {}})
        await self._event("document_ready", {})
        return _counts(document) or await self.counts()

    async def upload(self, name: str, data: bytes) -> None:
        await self._tell(step="begin", files=[{"name": name, "size": len(data)}])
        for start in range(0, len(data), _CHUNK_BYTES):
            chunk = b64encode(data[start : start + _CHUNK_BYTES]).decode()
            await self._tell(step="chunk", index=0, data=chunk)
        await self._tell(step="end")

    async def counts(self) -> dict[str, int]:
        """Wait for the next census of size 5 to be shown, and return its induced counts."""
        return _counts(await self.until('data-pattern=\\"5-1\\"'))

    async def until(self, text: str) -> str:
        """Wait for a message from the server that holds this text."""
        while (message := await self._socket.read_message()) is not None:
            if isinstance(message, str) and text in message:
                return message
        raise ConnectionError("The server hung up.")

    def leave(self) -> None:
        self._socket.close()

    async def _tell(self, **data: Any) -> None:
        values = {"model": {"id": self._uploader}, "data": {"batch": 1, **data}}
        await self._event("data_event", values)

    async def _event(self, name: str, values: dict[str, Any]) -> None:
        event = {"type": "event", "name": name, "values": values}
        sent = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}
        await self._send("PATCH-DOC", {"events": [sent]})

    async def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))


def _counts(message: str) -> dict[str, int]:
    return {id_: int(count.replace(",", "")) for id_, count in _CARD.findall(message)}
