"""A made-up download from PEER's database: AT2 files, and the search results that describe them."""

import numpy as np
from scipy import signal

G = 9.80665
DT = 0.01
TITLES = (
    "Result ID, Spectral Ordinate, Record Sequence Number, Mean Squared Error, Scale Factor, "
    "Earthquake Name, Year, Station Name, Magnitude, Mechanism, Rjb (km), Rrup (km), Vs30 (m/sec),"
    " Initial-search Scale Factor, Horizontal-1 Acc. Filename, Horizontal-2 Acc. Filename,"
    " Vertical Acc. Filename"
)


def motion(seed, count=1500):
    """Broad-band shaking [g], whose strength and colour vary with the recording."""
    random = np.random.default_rng(seed // 2)
    b, a = signal.butter(1, [random.uniform(0.3, 1.2), random.uniform(3, 8)], "bandpass", fs=1 / DT)
    values = signal.lfilter(b, a, np.random.default_rng(1000 + seed).normal(size=count)) * np.hanning(count)
    return values * random.uniform(0.15, 0.5) * (1 - seed % 2 / 5) / np.abs(values).max()


def at2(values, title):
    rows = "".join(f"{value:15.7E}" + "\n" * (i % 5 == 4) for i, value in enumerate(values))
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\n{title}\nACCELERATION TIME SERIES IN UNITS OF G\n"
        f"NPTS= {len(values)}, DT= {DT} SEC\n{rows}\n"
    )


def facts(number):
    """Of recording `number`; three in a row share an earthquake."""
    quake = number // 3
    return {
        "event": f"Vale {quake}, Utopia {1990 + quake}",
        "station": f"Site {number}, roof",
        "magnitude": 6 + quake / 4,
        "distance": 5.5 + 3 * number,
        "vs30": 200.5 + 40 * number,
        "factor": 1.25 + number / 2,
    }


def search_results(count):
    rows = []
    for n in range(count):
        own = facts(n)
        rows.append(
            f'{n + 1}, SRSS, {n + 10}, 0.1, {own["factor"]}, "Vale {n // 3}_ Utopia",'
            f' {1990 + n // 3}, "Site {n}_ roof",'
            f" {own['magnitude']}, Reverse, 1.0, {own['distance']}, {own['vs30']}, 9.0,"
            f" RSN{n + 10}_VALE_S000.AT2, RSN{n + 10}_VALE_S090.AT2 ,  -----   \n"
        )
    return (
        "\n Search report\n\nScale Factor Max:, 5.0\nRecord Sequence Number:, \n\n -- Records --\n"
        f"{TITLES}\n{''.join(rows)}\n Files are as recorded\n\n"
        "Period (sec),Target pSa (g)\n0.01,0.5\n0.02,0.6\n"
    )


def write_download(folder, count=4):
    folder.mkdir(parents=True, exist_ok=True)
    for n in range(count):
        for component, azimuth in enumerate(["000", "090"]):
            title = f"Vale {n // 3} Utopia, 3/4/{1990 + n // 3}, Site {n} roof, {azimuth}"
            (folder / f"RSN{n + 10}_VALE_S{azimuth}.AT2").write_text(at2(motion(2 * n + component), title))
    (folder / "_SearchResults.csv").write_text(search_results(count))
    return folder
