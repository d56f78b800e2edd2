"""`segment` on two lines, beside `python -m jieba`."""

import os
import subprocess
import sys
import time


def command_cost(*arguments):
    """Seconds and peak memory. A child's peak includes its parent's, so this script stays small."""
    start = time.perf_counter()
    command = [sys.executable, "-m", *arguments, "examples/news.txt"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, command)
    return time.perf_counter() - start, usage.ru_maxrss


def main():
    modes = ("standard", "fast")
    commands = [("jieba",), *(("spacy_uwd", "segment", "-p", "open", "--mode", m) for m in modes)]
    rounds = [[command_cost(*command) for command in commands] for _ in range(7)]
    peer, *ours = ([*map(min, zip(*costs, strict=True))] for costs in zip(*rounds, strict=True))
    rows = [
        [mode, *(f"{own / other:.2f}" for own, other in zip(costs, peer, strict=True))]
        for mode, costs in zip(modes, ours, strict=True)
    ]
    for mode, seconds, memory in rows:
        print(f"{mode}: {seconds} times the time, and {memory} times the memory")


if __name__ == "__main__":
    main()
