"""prepare.py POINTS.csv REPORT.json HEADER: writes the points as C, and prints their bits, the fold and the corners."""

import csv
import json
import re
import sys
from pathlib import Path

# So that the firmware's differences of coordinates fit 32 bits.
MOST_BITS = 30

source, report_file, header = map(Path, sys.argv[1:])
rows = csv.DictReader(source.read_text(encoding="utf-8-sig").splitlines())
points = []
for row in rows:
    fields = [row.get("x") or "", row.get("y") or ""]
    if len(row) != 2 or not all(re.fullmatch(r"\s*[-+]?\d+\s*", field) for field in fields):
        sys.exit(f"{source}, line {rows.line_num}: this example takes two columns of integers, named x and y")
    points.append([int(field) for field in fields])

bits = max(2, *(1 + max(value, ~value).bit_length() for point in points for value in point))
if bits > MOST_BITS:
    sys.exit(f"{source} has numbers of {bits} bits, and this example takes {MOST_BITS}")

xs, ys = (", ".join(map(str, column)) for column in zip(*points, strict=True))
header.write_text(f"#define POINTS {len(points)}\nstatic const int32_t xs[] = {{{xs}}}, ys[] = {{{ys}}};\n")
report = json.loads(report_file.read_text())
print(bits, report["machine"]["fold"], *report["result"]["hulls"][0]["vertices"])
