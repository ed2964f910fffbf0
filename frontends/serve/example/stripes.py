"""Draws stripes on a UC8151 panel through a socket: stripes.py SOCKET"""

import socket
import sys

connection = socket.socket(socket.AF_UNIX)
connection.connect(sys.argv[1])
panel = connection.makefile("rw")


def send(*statements: str) -> None:
    print(*statements, sep="\n", file=panel, flush=True)


def ask(statement: str) -> str:
    send(statement)
    answer = panel.readline().strip()
    if answer.startswith("error"):
        sys.exit(answer)
    return answer


send("pin rst 0", "delay 10ms", "pin rst 1", "wait")
send("cmd 00 1f", "cmd 61 80 01 28")  # black and white, factory waveform; 128 x 296
send("cmd 04", "wait")  # power on
send("cmd 10 ff*4736")  # the old picture: white
rows = (bytes([0x00 if y // 8 % 2 else 0xFF] * 16) for y in range(296))
send("cmd 13 " + b"".join(rows).hex(" "))

start = int(ask("get time"))
send("cmd 12")  # refresh
while ask("get busy") == "0":
    send("delay 10ms")
print(f"the refresh took {(int(ask('get time')) - start) / 1e9:.2f} s")

send("cmd 02", "wait", "cmd 07 a5")  # power off, deep sleep
