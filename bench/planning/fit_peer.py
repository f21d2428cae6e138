"""Reads an order log with the csv module and parses its dates, and no more. Prints the lines read."""
import csv
import gzip
import sys
from datetime import datetime

path, header = sys.argv[1:]
with (gzip.open if path.endswith(".gz") else open)(path, "rt", newline="", encoding="utf-8-sig") as file:
    rows = csv.reader(file)
    column = next(rows).index(header)
    lines = 0
    for row in rows:
        datetime.fromisoformat(row[column])
        lines += 1
print(lines)
