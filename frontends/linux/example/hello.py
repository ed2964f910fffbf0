"""Writes on a 2.9 inch UC8151 panel. This runs as it is on a Raspberry Pi with Waveshare's HAT."""

import time

import gpiozero
import spidev
from PIL import Image, ImageDraw

dc = gpiozero.OutputDevice(25)
rst = gpiozero.OutputDevice(17)
ready = gpiozero.InputDevice(24)
spi = spidev.SpiDev(0, 0)
spi.max_speed_hz = 4_000_000


def command(code: int, data: bytes = b"") -> None:
    dc.off()
    spi.writebytes([code])
    dc.on()
    spi.writebytes2(data)
    while not ready.is_active:
        time.sleep(0.01)


picture = Image.new("1", (64, 148), "white")
draw = ImageDraw.Draw(picture)
draw.ellipse((8, 8, 55, 55), fill="black")
draw.text((8, 72), "Hello,\ne-paper", fill="black")

time.sleep(0.01)
rst.on()
time.sleep(0.01)
command(0x00, b"\x1f")  # black and white, factory waveform
command(0x61, b"\x80\x01\x28")  # 128 x 296
command(0x04)  # power on
command(0x10, b"\xff" * 4736)  # the old picture: white
command(0x13, picture.resize((128, 296)).tobytes())

start = time.monotonic()
command(0x12)  # refresh
print(f"the refresh took {time.monotonic() - start:.2f} s")

command(0x02)  # power off
spi.close()
