# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Stand-ins for an RP2's ``rp2pio``, ``bitops`` and ``microcontroller``, after CircuitPython's
source and the RP2040's datasheet.

The state machine runs the assembled program. Time passes only while the program waits, so DMA reads
each byte of a buffer as late as it could. Side-set, inputs and looping writes are not modelled.
"""

from collections import deque
from types import SimpleNamespace

JMP, OUT, PULL, MOV = 0, 3, 4, 5
PINS, X, Y, NULL = range(4)
WORD = 0xFFFFFFFF
FIFO_DEPTH = 8  # With no input, both FIFOs serve the output.


class StateMachine:
    def __init__(
        self,
        program,
        frequency,
        *,
        first_out_pin,
        out_pin_count=1,
        first_set_pin=None,
        auto_pull=False,
        pull_threshold=32,
        out_shift_right=True,
    ):
        self.program, self.cycle_ns = program, 1e9 / frequency
        self.first_pin, self.pin_count = first_out_pin, out_pin_count
        self.auto_pull, self.threshold, self.right = auto_pull, pull_threshold, out_shift_right
        self.registers = {PINS: 0, X: 0, Y: 0, NULL: 0}
        self.counter, self.shifter, self.shifted = 0, 0, 32
        self.fifo, self.transfers, self.levels = deque(), deque(), []
        self.owed_ns, self.has_written, self.released = 0, False, False

    # What a program may use

    def background_write(self, once):
        while self.pending:
            pass
        self.transfers.append([memoryview(once), 0])
        self.has_written = True

    @property
    def pending(self):
        self.run(1000)
        return max(len(self.transfers) - 1, 0)

    @property
    def writing(self):
        assert self.has_written, "`writing` stays True until after the first write"
        self.run(1000)
        return bool(self.transfers)

    def deinit(self):
        self.released = True

    # The hardware

    def waveform(self, pin):
        return [(pins >> pin - self.first_pin & 1, ns) for pins, ns in self.levels]

    def run(self, ns):
        self.owed_ns += ns
        while self.owed_ns > 0 and not self.released:
            self._feed()
            taken = self._step() * self.cycle_ns
            self.levels.append((self.registers[PINS] & (1 << self.pin_count) - 1, taken))
            self.owed_ns -= taken

    def _feed(self):
        while self.transfers and len(self.fifo) < FIFO_DEPTH:
            view, at = self.transfers[0]
            size = min(view.itemsize, 4)  # A board's "L" has four bytes, where a PC's has eight.
            value = int.from_bytes(view.cast("B")[at : at + size], "little")
            self.fifo.append(value * 0x01010101 if size == 1 else value)  # The bus repeats a byte.
            self.transfers[0][1] += size
            if at + size == view.nbytes:
                self.transfers.popleft()

    def _pull(self):
        if self.fifo:
            self.shifter, self.shifted = self.fifo.popleft(), 0
        return self.shifted == 0

    def _step(self):
        """Does one instruction, or stalls. Returns the cycles that it took."""
        word, registers = self.program[self.counter], self.registers
        kind, delay, target, rest = word >> 13, word >> 8 & 31, word >> 5 & 7, word & 31
        following, is_empty = (self.counter + 1) % len(self.program), self.shifted >= self.threshold
        if kind == JMP:
            assert target in (0, 4)  # Always, or y--.
            if target == 0 or registers[Y]:
                following = rest
            registers[Y] = registers[Y] - (target == 4) & WORD
        elif kind == PULL:
            assert target & 5 == 5  # A pull, which blocks. The middle bit is `ifempty`.
            if (is_empty or not target & 2) and not self._pull():
                return 1
        elif kind == OUT:
            if self.auto_pull and is_empty and not self._pull():
                return 1
            count = rest or 32
            if self.right:
                self.shifter, registers[target] = divmod(self.shifter, 1 << count)
            else:
                registers[target], self.shifter = divmod(self.shifter << count, 1 << 32)
            self.shifted += count
        else:
            assert kind == MOV and rest >> 3 < 2  # As it is, or inverted.
            registers[target] = registers[rest & 7] ^ WORD * (rest >> 3)
        self.counter = following
        return 1 + delay


def bit_transpose(source, target, width):
    stride = len(source) // width
    for i in range(8 * stride):
        bits = [source[strand * stride + i // 8] >> 7 - i % 8 & 1 for strand in range(width)]
        target[i] = sum(bit << strand for strand, bit in enumerate(bits))


def modules(machines):
    """What to put in ``sys.modules``. Each state machine that is made is added to ``machines``."""

    def make(*arguments, **options):
        machines.append(StateMachine(*arguments, **options))
        return machines[-1]

    def delay_us(microseconds):
        for machine in machines:
            machine.run(1000 * microseconds)

    return {
        "board": SimpleNamespace(GP0=0),
        "bitops": SimpleNamespace(bit_transpose=bit_transpose),
        "microcontroller": SimpleNamespace(delay_us=delay_us),
        "rp2pio": SimpleNamespace(StateMachine=make),
    }
