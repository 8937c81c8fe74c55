"""Stands in for the preview page: sends the commands on stdin, and prints each frame's first pixel."""

import json
import sys
import threading

from websockets.sync.client import connect

with connect(sys.argv[1].replace("http", "ws", 1) + "socket", max_size=None, proxy=None) as socket:

    def forward_commands():
        for line in sys.stdin:
            socket.send(line)

    threading.Thread(target=forward_commands, daemon=True).start()
    for message in socket:
        if isinstance(message, bytes):
            pixels = message[4 + int.from_bytes(message[:4], "little") :]
            print(*pixels[:3], flush=True)
            socket.send(json.dumps("ack"))
