"""A pool of threads parses and compresses orders; the main thread files what they return."""
import json
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor


def archive(lines: list[str]) -> tuple[list[object], bytes]:
    orders: list[object] = [json.loads(line) for line in lines]
    return orders, zlib.compress(json.dumps(orders, indent=1, sort_keys=True).encode())


def main(path: str) -> None:
    with open(path, encoding="utf-8") as source:
        lines = source.readlines()
    batches = [lines[at : at + 20] for at in range(0, len(lines), 20)]
    with ThreadPoolExecutor(4) as pool:
        print(sum(len(orders) + len(packed) for orders, packed in pool.map(archive, batches)))


main(sys.argv[1])
