"""Prints the seconds that statsforecast's AutoETS() takes to forecast one series of a log, on one core.

The log has a row for each series, after one column that names it. The peer is timed on an even sample of the rows, once
its code is compiled, and neither its start nor its reading counts.
"""
import csv
import sys
import time

import numpy as np
from statsforecast.models import AutoETS

SAMPLE = 599
HORIZON = 8

rows = list(csv.reader(open(sys.argv[1], encoding="utf-8-sig")))[1:]
series = [np.array(row[1:], dtype=float) for row in rows[:: max(1, len(rows) // SAMPLE) | 1]]
AutoETS().forecast(series[0], HORIZON)
began = time.perf_counter()
for sales in series:
    AutoETS().forecast(sales, HORIZON)
print((time.perf_counter() - began) / len(series))
