"""Cycles against n on four networks, and the power of n that fits each. It plots them in networks.svg."""

import numpy as np

import meshwright as mw

rows = mw.explore(
    "hull",
    sizes=[64, 256, 1024, 4096],
    networks=["mesh", "reconfigurable", "hypercube", "pram"],
    sorted=True,
    corners_only=True,
)
# `pandas.DataFrame(rows)` has every column.
print(rows)

for network in dict.fromkeys(row["network"] for row in rows):
    records, cycles = np.transpose([(row["records"], row["cycles"]) for row in rows if row["network"] == network])
    print(f"{network}: cycles grow as n^{np.polyfit(np.log(records), np.log(cycles), 1)[0]:.2f} over these sizes")

rows.plot().save("networks.svg")
