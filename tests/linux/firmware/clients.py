"""Drives the panel through one of Debian's client libraries: clients.py CASE"""

import asyncio
import socket
import subprocess
import sys
import threading
import time

RST, BUSY, DC = 17, 24, 25


def draw(set_rst, set_dc, write, wait):
    """Makes the top half black, and prints how long the refresh took."""

    def command(code, data=b""):
        set_dc(0)
        write(bytes([code]))
        set_dc(1)
        for start in range(0, len(data), 4096):
            write(data[start:start + 4096])

    for level in (0, 1):
        set_rst(level)
        time.sleep(0.01)
    command(0x00, b"\x1f")
    command(0x61, b"\x80\x01\x28")
    command(0x04)
    wait()
    command(0x10, b"\xff" * 4736)
    command(0x13, b"\x00" * 2368 + b"\xff" * 2368)
    command(0x12)
    start = time.time()
    wait()
    print(time.time() - start)
    command(0x02)
    wait()


def open_spidev():
    import spidev

    spi = spidev.SpiDev(0, 0)
    spi.max_speed_hz = 2_000_000
    return spi


def libgpiod():
    import gpiod

    assert [chip.label() for chip in gpiod.ChipIter()] == ["pinctrl-bcm2711"]
    chip = gpiod.Chip("gpiochip0")
    rst, dc, busy = (chip.get_line(line) for line in (RST, DC, BUSY))
    rst.request("test", gpiod.LINE_REQ_DIR_OUT, default_val=1)
    dc.request("test", gpiod.LINE_REQ_DIR_OUT)
    busy.request("test", gpiod.LINE_REQ_EV_RISING_EDGE)

    def wait():
        while not busy.get_value():
            assert busy.event_wait(sec=60)
            assert busy.event_read().type == gpiod.LineEvent.RISING_EDGE

    spi = open_spidev()
    draw(rst.set_value, dc.set_value, lambda data: spi.xfer2(list(data)), wait)


def periphery():
    from periphery import GPIO, SPI

    rst = GPIO("/dev/gpiochip0", RST, "high")
    dc = GPIO("/dev/gpiochip0", "GPIO25", "out")
    busy = GPIO("/dev/gpiochip0", BUSY, "in", edge="rising")

    def wait():
        while not busy.read():
            assert busy.poll(60) and busy.read_event().edge == "rising"

    spi = SPI("/dev/spidev0.0", 0, 2_000_000)
    draw(lambda x: rst.write(bool(x)), lambda x: dc.write(bool(x)), spi.transfer, wait)


def draw_with_gpiozero(wait):
    import gpiozero

    rst, dc = gpiozero.LED(RST, initial_value=True), gpiozero.LED(DC)
    ready = gpiozero.Button(BUSY, pull_up=False)
    draw(rst._write, dc._write, open_spidev().writebytes2, lambda: wait(ready))
    return ready


def spin(ready):
    while not ready.value:
        pass


def gpiozero_polling():
    draw_with_gpiozero(spin)


def gpiozero_events():
    def wait(ready):
        time.sleep(0.001)  # as on a Pi, the callback must first see BUSY fall
        ready.wait_for_press()

    ready = draw_with_gpiozero(wait)
    start = time.time()
    time.sleep(600)
    assert 600 <= time.time() - start < 600.5 and ready.is_held


def gpiozero_hang():
    import gpiozero

    # The old button's callback may still be behind on edges, and would report a release.
    draw_with_gpiozero(spin).close()
    gpiozero.Button(BUSY, pull_up=False).wait_for_release()


def rpi_gpio():
    from RPi import GPIO

    GPIO.setmode(GPIO.BOARD)
    GPIO.setup([11, 22], GPIO.OUT, initial=GPIO.HIGH)
    GPIO.setup(18, GPIO.IN)
    assert GPIO.wait_for_edge(18, GPIO.BOTH, timeout=5000) is None

    def wait():
        assert GPIO.wait_for_edge(18, GPIO.RISING) == 18

    draw(lambda x: GPIO.output(11, x), lambda x: GPIO.output(22, x), open_spidev().writebytes, wait)
    GPIO.cleanup()
    assert GPIO.getmode() is None


def waits():
    """Ten minutes, spent at once by a thread, a child and coroutines."""

    async def together():
        await asyncio.gather(asyncio.sleep(600), asyncio.sleep(300))

    start = time.monotonic()
    thread = threading.Thread(target=threading.Event().wait, args=(600,))
    thread.start()
    child = subprocess.Popen(["sleep", "600"])
    asyncio.run(together())
    thread.join()
    assert child.wait(timeout=5) == 0
    assert 600 <= time.monotonic() - start < 601


def computation():
    """A thread that only computes does not hold the clock for ever."""
    flag = []
    threading.Timer(0.05, flag.append, [True]).start()
    while not flag:
        pass


def network():
    """A socket's timeout is real, and panel time goes with it."""
    with socket.socket(type=socket.SOCK_DGRAM) as silent:
        silent.bind(("127.0.0.1", 0))
        silent.settimeout(0.2)
        start, uptime = time.monotonic(), real_uptime()
        try:
            silent.recv(1)
        except socket.timeout:
            assert time.monotonic() - start >= 0.2 and real_uptime() - uptime >= 0.18
            return
    raise AssertionError("something was received")


def real_uptime():
    with open("/proc/uptime") as file:
        return float(file.read().split()[0])


globals()[sys.argv[1]]()
