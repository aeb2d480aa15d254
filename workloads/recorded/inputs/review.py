"""Reviews an order book: statistics, differences between notes, and an archive in three formats."""

import collections
import csv
import difflib
import io
import json
import pickle
import re
import statistics
import sys
import textwrap
import zlib
from typing import Any

Order = dict[str, Any]


def letter(customer: str, orders: list[Order]) -> str:
    totals = [sum(item["quantity"] * item["cents"] for item in order["items"]) for order in orders]
    notes = [textwrap.wrap(order["note"], 60) for order in orders[-2:]]
    words = collections.Counter(re.findall(r"\w+", " ".join(order["note"] for order in orders)))
    lines = [f"{customer}: median {statistics.median(totals)}, says {words.most_common(5)}"]
    lines += difflib.unified_diff(notes[0], notes[-1], lineterm="")
    return "\n".join(lines)


def archive(orders: list[Order]) -> list[int]:
    table = io.StringIO()
    csv.writer(table).writerows(order.values() for order in orders)
    forms = [table.getvalue().encode(), json.dumps(orders, indent=1).encode(), pickle.dumps(orders)]
    return [len(zlib.compress(form)) for form in forms]


def main(path: str) -> None:
    by_customer: dict[str, list[Order]] = collections.defaultdict(list)
    by_month: dict[str, list[Order]] = collections.defaultdict(list)
    with open(path, encoding="utf-8") as lines:
        for order in map(json.loads, lines):
            by_customer[order["customer"]].append(order)
            by_month[order["date"][:7]].append(order)
    for customer, orders in sorted(by_customer.items()):
        print(letter(customer, orders))
    for month, orders in by_month.items():
        print(month, archive(orders))


main(sys.argv[1])
