"""Compares gridbook with PROJ on every EPSG grid that gridbook accepts.

    python3 scripts/check_epsg.py target/release/gridbook

It needs pyproj. Each grid is tried at the corners and the middle of its area. A grid that
differs is listed; the two programs' copies of the EPSG dataset are of different years.
"""

import csv
import math
import subprocess
import sys
from collections import Counter
from multiprocessing import Pool

from pyproj import CRS, Transformer
from pyproj.database import get_codes
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

# `convert` prints four places.
TOLERANCE = 1e-4


def compare(program: str, code: str) -> tuple[str, str]:
    system = CRS.from_epsg(code)
    west, south, east, north = system.area_of_use.bounds if system.area_of_use else (0, 0, 0, 0)
    if south < -90:
        return "without an area", code
    east += 360 * (east < west)
    places = [
        (south + (north - south) * up, west + (east - west) * along)
        for up in (0.01, 0.5, 0.99)
        for along in (0.01, 0.5, 0.99)
    ]
    points = "lat,lon\n" + "".join(f"{latitude!r},{longitude!r}\n" for latitude, longitude in places)
    command = [program, "convert", "--from", "geo", "--to", f"EPSG:{code}", "--allow-outside"]
    done = subprocess.run(command, input=points, capture_output=True, text=True, check=False)
    if done.returncode == 2:
        return "unknown" if "unknown EPSG" in done.stderr else "refused", done.stderr.split(": ", 3)[-1].strip()
    base = system.geodetic_crs or system
    # PROJ takes longitudes from the grid's own prime meridian, and angles in its own unit.
    unit, prime = math.degrees(base.axis_info[0].unit_conversion_factor), base.prime_meridian
    zero = math.degrees(prime.longitude * float(prime.unit_conversion_factor)) if prime else 0
    try:
        projection = Transformer.from_crs(base, system, always_xy=True).transform
    except ProjError:
        return "different", f"{code} {system.name}: PROJ has no formula for it"
    rows = zip(places, csv.DictReader(done.stdout.splitlines()), strict=True)
    misses = [
        math.dist(projection((lon - zero) / unit, lat / unit), (float(row["easting"]), float(row["northing"])))
        for (lat, lon), row in rows
        if row["easting"]
    ]
    worst = max(misses, default=math.inf)
    return (
        "same" if worst < TOLERANCE else "different",
        f"{code} {system.name}{' (deprecated)' * system.is_deprecated}: {worst:.4f}",
    )


def main() -> None:
    with Pool() as pool:
        results = pool.starmap(compare, [(sys.argv[1], code) for code in get_codes("EPSG", PJType.PROJECTED_CRS, True)])
    print(*(note for verdict, note in results if verdict == "different"), sep="\n")
    reasons = Counter(note for verdict, note in results if verdict == "refused")
    print(*(f"refused {count}: {reason[:100]}" for reason, count in reasons.most_common()), sep="\n")
    print(dict(Counter(verdict for verdict, _ in results)))


if __name__ == "__main__":
    main()
