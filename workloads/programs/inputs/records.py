"""Builds nested records, turns them into text and back, and groups them."""

import sys

Record = tuple[int, str, list[str]]


def make(number: int) -> Record:
    tags = [f"tag-{number * step % 997}" for step in range(1, 2 + number % 6)]
    return number, "name" * (1 + number % 9) + str(number), tags


def parse(line: str) -> Record:
    number, name, *tags = line.split(",")
    return int(number), name, tags


def main(size: int) -> None:
    lines = [",".join([str(n), name, *tags]) for n, name, tags in map(make, range(size))]
    groups: dict[str, list[dict[str, str]]] = {}
    for number, name, tags in map(parse, lines):
        for tag in tags:
            groups.setdefault(tag, []).append({"id": hex(number), "name": name.upper()})
    for tag in sorted(groups):
        members = groups.pop(tag)
        print(tag, len(members), max(member["name"] + member["id"] for member in members))


main(int(sys.argv[1]))
