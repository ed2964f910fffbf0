"""A stand-in for RPi.GPIO under `epdemu run`, written on /dev/gpiochip0.

The real module maps the processor's registers, and cannot be imported on a PC.
"""

from __future__ import annotations

import fcntl
import os
import select
import struct
import threading
import traceback
from typing import Callable, Sequence

VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {
    "P1_REVISION": RPI_REVISION,
    "REVISION": "c03111",
    "TYPE": "Pi 4 Model B",
    "MANUFACTURER": "Sony UK",
    "PROCESSOR": "BCM2711",
    "RAM": "4G",
}

LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM = 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
SERIAL, SPI, I2C, HARD_PWM = 40, 41, 42, 43
UNKNOWN = -1

# The BCM line on each pin of the 40-pin header that has one.
_HEADER = {
    3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10, 21: 9,
    22: 25, 23: 11, 24: 8, 26: 7, 27: 0, 28: 1, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19, 36: 16,
    37: 26, 38: 20, 40: 21,
}
_LINES = 54
_SPI_LINES = (9, 10, 11)

# From <linux/gpio.h>, ABI v2.
_GET_LINE, _SET_CONFIG, _GET_VALUES, _SET_VALUES = 0xC250B407, 0xC110B40D, 0xC010B40E, 0xC010B40F
_INPUT, _OUTPUT = 1 << 2, 1 << 3
_EDGES = {RISING: 1 << 4, FALLING: 1 << 5, BOTH: 3 << 4}
_BIASES = {PUD_UP: 1 << 8, PUD_DOWN: 1 << 9, PUD_OFF: 1 << 10}
_OUTPUT_VALUES = 2
_CONFIG = struct.Struct("=QI20xI4xQQ216x")  # flags, 1, the attribute's id, values, mask
_REQUEST = struct.Struct("=I252x32s272sI24xi")  # line, consumer, configuration, 1, descriptor
_EVENT = struct.Struct("=Q40x")  # time in ns
_LEVELS = (struct.pack("=QQ", 0, 1), struct.pack("=QQ", 1, 1))


class _Line:
    """A requested line, and the thread that watches its edges."""

    def __init__(self, number: int) -> None:
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        try:
            request = bytearray(_REQUEST.pack(number, b"RPi.GPIO", b"", 1, 0))
            fcntl.ioctl(chip, _GET_LINE, request)
        finally:
            os.close(chip)
        self.fd: int = _REQUEST.unpack(request)[-1]
        os.set_blocking(self.fd, False)
        self.flags = _INPUT
        self.callbacks: list[Callable[[], object]] = []
        self.detected = False
        self.stop_fd: int | None = None  # closing it ends the thread

    def configure(self, flags: int, level: int = LOW) -> None:
        fcntl.ioctl(self.fd, _SET_CONFIG, _CONFIG.pack(flags, 1, _OUTPUT_VALUES, level, 1))
        self.flags = flags

    def level(self) -> int:
        return fcntl.ioctl(self.fd, _GET_VALUES, _LEVELS[LOW])[0] & 1

    def detect(self, edges: int) -> None:
        self.configure(self.flags & ~_EDGES[BOTH] | edges)
        while _next_edge(self.fd) is not None:
            pass

    def start_watching(self, edge: int, bounce_ms: int) -> None:
        self.detect(_EDGES[edge])
        stopped, self.stop_fd = os.pipe()
        arguments = (os.dup(self.fd), stopped, bounce_ms * 1_000_000)
        threading.Thread(target=self._watch, args=arguments, daemon=True).start()

    def stop_watching(self) -> None:
        if self.stop_fd is not None:
            os.close(self.stop_fd)
            self.stop_fd = None
            self.callbacks = []
            self.detected = False
            self.detect(0)

    def _watch(self, fd: int, stopped: int, bounce_ns: int) -> None:
        last_ns = -bounce_ns
        while stopped not in select.select([fd, stopped], [], [])[0]:
            time_ns = _next_edge(fd)
            if time_ns is not None and time_ns - last_ns >= bounce_ns:
                last_ns = time_ns
                self.detected = True
                self._call_back()
        os.close(fd)
        os.close(stopped)

    def _call_back(self) -> None:
        with _one_callback_at_a_time:
            for callback in self.callbacks:
                try:
                    callback()
                except Exception:
                    traceback.print_exc()


_mode: int | None = None
_lines: dict[int, _Line] = {}
_one_callback_at_a_time = threading.Lock()


def _next_edge(fd: int) -> int | None:
    try:
        return int(_EVENT.unpack(os.read(fd, _EVENT.size))[0])
    except BlockingIOError:
        return None


def _number(channel: int) -> int:
    if _mode is None:
        raise RuntimeError("Choose the numbering first: GPIO.setmode(GPIO.BCM) or GPIO.BOARD")
    if not isinstance(channel, int):
        raise ValueError("A channel is an integer, or a list or tuple of them")
    number = _HEADER.get(channel, -1) if _mode == BOARD else channel
    if not 0 <= number < _LINES:
        raise ValueError(f"A Raspberry Pi has no channel {channel}")
    return number


def _line(channel: int, direction: int = _INPUT | _OUTPUT) -> _Line:
    line = _lines.get(_number(channel))
    if line is None or not line.flags & direction:
        what = {_INPUT: " as an input", _OUTPUT: " as an output"}.get(direction, "")
        raise RuntimeError(f"Channel {channel} has not been set up{what}")
    return line


def _each(channel: int | Sequence[int]) -> Sequence[int]:
    return channel if isinstance(channel, Sequence) else (channel,)


def _unwatched_input(channel: int, edge: int) -> _Line:
    line = _line(channel, _INPUT)
    if edge not in _EDGES:
        raise ValueError("The edge must be RISING, FALLING or BOTH")
    if line.stop_fd is not None:
        raise RuntimeError(f"Channel {channel} already has edge detection")
    return line


def setmode(mode: int) -> None:
    global _mode
    if mode not in (BOARD, BCM):
        raise ValueError("The mode must be BOARD or BCM")
    if _mode not in (None, mode):
        raise ValueError("The other mode is already set")
    _mode = mode


def getmode() -> int | None:
    return _mode


def setwarnings(enabled: bool) -> None:
    """Has nothing to silence: no line is left in use by an earlier program."""


def setup(
    channel: int | Sequence[int],
    direction: int,
    pull_up_down: int = PUD_OFF,
    initial: int | None = None,
) -> None:
    if direction not in (IN, OUT):
        raise ValueError("The direction must be IN or OUT")
    if pull_up_down not in _BIASES or (direction == OUT and pull_up_down != PUD_OFF):
        raise ValueError("pull_up_down is PUD_OFF, PUD_UP or PUD_DOWN, and is for inputs")
    given = initial is not None and initial != -1
    if direction == IN and given:
        raise ValueError("An input takes no initial level")
    for number in map(_number, _each(channel)):
        if number not in _lines:
            _lines[number] = _Line(number)
        line = _lines[number]
        if direction == IN:
            line.configure(_INPUT | _BIASES[pull_up_down] | line.flags & _EDGES[BOTH])
        else:
            kept = line.flags & _OUTPUT and line.level()
            line.stop_watching()
            line.configure(_OUTPUT, bool(initial if given else kept))


def output(channel: int | Sequence[int], value: int | Sequence[int]) -> None:
    if isinstance(channel, int) and isinstance(value, int):  # most calls, and there are millions
        fcntl.ioctl(_line(channel, _OUTPUT).fd, _SET_VALUES, _LEVELS[value != 0])
        return
    channels = _each(channel)
    values = value if isinstance(value, Sequence) else [value] * len(channels)
    if len(values) != len(channels):
        raise RuntimeError("There must be as many values as channels")
    for one, level in zip(channels, values):
        output(int(one), int(level))


def input(channel: int) -> int:
    return _line(channel).level()


def gpio_function(channel: int) -> int:
    number = _number(channel)
    if number not in _lines:
        return SPI if number in _SPI_LINES else IN
    return OUT if _lines[number].flags & _OUTPUT else IN


def cleanup(channel: int | Sequence[int] | None = None) -> None:
    global _mode
    if _mode is None:
        return
    for number in list(_lines) if channel is None else map(_number, _each(channel)):
        line = _lines.pop(number, None)
        if line is not None:
            line.stop_watching()
            line.configure(_INPUT)
            os.close(line.fd)
    if channel is None:
        _mode = None


def wait_for_edge(
    channel: int, edge: int, bouncetime: int | None = None, timeout: int | None = None
) -> int | None:
    line = _unwatched_input(channel, edge)
    line.detect(_EDGES[edge])
    seconds = None if timeout is None or timeout < 0 else timeout / 1000
    try:
        return channel if select.select([line.fd], [], [], seconds)[0] else None
    finally:
        line.detect(0)


def add_event_detect(
    channel: int,
    edge: int,
    callback: Callable[[int], object] | None = None,
    bouncetime: int | None = None,
) -> None:
    line = _unwatched_input(channel, edge)
    if callback is not None:
        line.callbacks.append(lambda: callback and callback(channel))
    line.start_watching(edge, max(bouncetime or 0, 0))


def add_event_callback(channel: int, callback: Callable[[int], object]) -> None:
    line = _line(channel, _INPUT)
    if line.stop_fd is None:
        raise RuntimeError("Call add_event_detect first")
    line.callbacks.append(lambda: callback(channel))


def remove_event_detect(channel: int) -> None:
    if _number(channel) in _lines:
        _line(channel).stop_watching()


def event_detected(channel: int) -> bool:
    line = _lines.get(_number(channel))
    if line is None or not line.detected:
        return False
    line.detected = False
    return True


class PWM:
    """Takes its settings and leaves the line alone, as no pin of a panel can use PWM."""

    def __init__(self, channel: int, frequency: float) -> None:
        _line(channel, _OUTPUT)
        self.ChangeFrequency(frequency)

    def start(self, dutycycle: float) -> None:
        self.ChangeDutyCycle(dutycycle)

    def ChangeDutyCycle(self, dutycycle: float) -> None:
        if not 0 <= dutycycle <= 100:
            raise ValueError("The duty cycle is from 0 to 100")

    def ChangeFrequency(self, frequency: float) -> None:
        if frequency <= 0:
            raise ValueError("The frequency must be above 0")

    def stop(self) -> None:
        pass
