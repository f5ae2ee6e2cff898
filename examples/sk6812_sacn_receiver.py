# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Shows what lighting software sends as sACN (E1.31). Each Pi runs this with its own universes."""

import queue
import signal
import sys

import board
import sacn

from adafruit_sk6812 import SK6812

FIRST_UNIVERSE = 1
MULTICAST = False  # False: the sender addresses this Pi. True: it sends to the whole network.

pixels = SK6812(board.D18, 400, auto_write=False, max_current=2000)
per_universe = 512 // pixels.bpp  # 170 RGB or 128 RGBW pixels: none is split between universes.
starts = dict(enumerate(range(0, len(pixels), per_universe), FIRST_UNIVERSE))

packets = queue.Queue()
receiver = sacn.sACNreceiver()
for universe in starts:
    receiver.register_listener("universe", packets.put, universe=universe)
    if MULTICAST:
        receiver.join_multicast(universe)

# systemd and Docker stop a program with SIGTERM, which by default skips `finally`.
signal.signal(signal.SIGTERM, lambda *_: sys.exit())

try:
    receiver.start()
    print("Showing universes", *starts, flush=True)
    while True:
        packet = packets.get()
        if packet.dmxStartCode == 0:  # Other codes carry no levels.
            start = starts[packet.universe]
            count = min(per_universe, len(pixels) - start)
            pixels[start : start + count] = bytes(packet.dmxData[: count * pixels.bpp])
        if packets.empty():  # Take all that has arrived first, or the strip would fall behind.
            pixels.show()
except KeyboardInterrupt:
    pass
finally:
    pixels.deinit()
    receiver.stop()
