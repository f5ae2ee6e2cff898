# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Shows what lighting software sends as sACN (E1.31). Each Pi runs this with its own universes.

Copy the universe, its size and the start channel from the sender, such as xLights or Falcon Player.
If the colours shift part of the way along the strip, UNIVERSE_SIZE is wrong.
"""

import queue
import signal
import sys

import board
import sacn

from adafruit_sk6812 import SK6812

PIN = board.D18
COUNT = 400
MAX_CURRENT = 2000  # mA
FIRST_UNIVERSE = 1
FIRST_CHANNEL = 1  # The first pixel's red, counted from 1 at the start of FIRST_UNIVERSE.
UNIVERSE_SIZE = 510  # 510 is 170 RGB pixels. 512 is 128 RGBW pixels, or splits an RGB pixel.
MULTICAST = False  # False: the sender addresses this Pi. True: it sends to the whole network.

if FIRST_CHANNEL < 1 or not 1 <= UNIVERSE_SIZE <= 512:
    sys.exit("FIRST_CHANNEL counts from 1, and UNIVERSE_SIZE is from 1 to 512.")

pixels = SK6812(PIN, COUNT, auto_write=False, max_current=MAX_CURRENT)

# The universes lie end to end in `levels`, and the strip shows levels[first:end].
first = FIRST_CHANNEL - 1
end = first + COUNT * pixels.bpp
levels = bytearray(end + UNIVERSE_SIZE)
starts = {
    universe: start
    for universe, start in enumerate(range(0, end, UNIVERSE_SIZE), FIRST_UNIVERSE)
    if start + UNIVERSE_SIZE > first
}

packets = queue.SimpleQueue()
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
        try:
            packet = packets.get(timeout=0.5)  # An endless wait can miss a signal as it begins.
        except queue.Empty:
            continue
        if packet.dmxStartCode == 0:  # Other codes carry no levels.
            start = starts[packet.universe]
            levels[start : start + UNIVERSE_SIZE] = packet.dmxData[:UNIVERSE_SIZE]
        if packets.empty():  # Take all that has arrived first, or the strip would fall behind.
            pixels[:] = levels[first:end]
            pixels.show()
except KeyboardInterrupt:
    pass
finally:
    pixels.deinit()
    receiver.stop()
