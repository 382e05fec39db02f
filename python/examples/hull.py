"""The hull of an island's lighthouses, from latitudes and longitudes. It draws them in hull.svg."""

import numpy as np

import meshwright as mw

# Made-up fixes along a ragged coast.
rng = np.random.default_rng(1989)
bearing = rng.uniform(0, 2 * np.pi, 200)
reach = 1 + 0.25 * np.sin(3 * bearing) + 0.12 * np.cos(7 * bearing) + rng.normal(0, 0.04, 200)
lat, lon = 57.3 + 0.21 * reach * np.sin(bearing), -6.2 + 0.58 * reach * np.cos(bearing)

# The mesh works in the plane, so project them: kilometres from the middle.
KM_PER_DEGREE = 111.2
points = KM_PER_DEGREE * np.column_stack([(lon + 6.2) * np.cos(np.radians(57.3)), lat - 57.3])

# A double has 17 digits, and each costs cycles. Metres will do.
report = mw.run("hull", points, grid=0.001)
hull = report.result["hulls"][0]
print(f"{len(hull['vertices'])} of {len(points)} lighthouses enclose {hull['area']:.0f} km²")
print(f"{report.cycles:,} cycles on {report.machine}")

# In a notebook, `report` shows this picture, and `report.replay()` plays the run.
report.save("hull.svg")
