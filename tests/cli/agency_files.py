"""Writes small files in each agency's format, from descriptions of the formats.

As a program, it fills a folder with one of each: the fuzzer starts from them.
"""

import itertools
import math
import struct
import sys
from pathlib import Path

G = 9.80665
DT = 0.01
# Three channels of whole numbers, with no mean; each format scales them by its own unit.
NORTH = [round(900 * math.sin(0.3 * i) * math.sin(math.pi * i / 50)) for i in range(49)]
NORTH.append(-sum(NORTH))
EAST = [-2 * value for value in reversed(NORTH)]
UP = NORTH[7:] + NORTH[:7]


def fields(values, spec, per_line):
    cells = [format(value, spec) for value in values]
    return "".join("".join(cells[i : i + per_line]) + "\n" for i in range(0, len(cells), per_line))


def block(length, unknown, known):
    return [known.get(number, unknown) for number in range(1, length + 1)]


def peer(values=NORTH, label="000", old=False, quantity="ACCELERATION", unit="G", dt=DT):
    sizes = f"{len(values)}  {dt}  NPTS, DT" if old else f"NPTS= {len(values)}, DT= {dt} SEC"
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nTest quake, 1/2/2003, Hill, {label}\n"
        f"{quantity} TIME SERIES IN UNITS OF {unit}\n{sizes}\n"
        + fields([v / 1e4 for v in values], "15.7E", 5)
    )


def esm(values=NORTH, stream="HNN", kind="ACCELERATION", start="20030102_030405.000", processing="manual"):
    return (
        "EVENT_NAME: Test: one\nEVENT_ID: 7\nNETWORK: XX\nSTATION_CODE: HILL\nLOCATION: \n"
        f"DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: {start}\nSAMPLING_INTERVAL_S: {DT}\n"
        f"NDATA: {len(values)}\nSTREAM: {stream}\nUNITS: cm/s^2\nPGA_CM/S^2: {-max(map(abs, values)) / 10}\n"
        f"DATABASE_VERSION: 3.0 HEADER_FORMAT: DYNA 1.2\n"
        f"DATA_TYPE: {kind}\nPROCESSING: {processing}\nUSER5: \n"
    ) + fields([v / 10 for v in values], ".6f", 1)


def resorce(title="Accelaration time series in m/s/s"):
    return (
        "Event Date & Time   : 2003-01-02 03:04:05\nStation Code / Name : 12 / Hill\n"
        "Orientation         : NS\n"
        f"Time Increment (s)  : {DT}\nNumber of Data      : {len(NORTH)}\n{title}\n"
    ) + fields([v / 1e3 for v in NORTH], "14.7E", 5)


def knet(values=NORTH, direction="N-S"):
    header = {
        "Origin Time": "2003/01/02 03:04:00",
        "Lat.": "36.0",
        "Station Code": "HIL001",
        "Record Time": "2003/01/02 03:04:20",
        "Sampling Freq(Hz)": "100Hz",
        "Duration Time(s)": len(values) * DT,
        "Dir.": direction,
        "Scale Factor": "2000(gal)/20000",
        "Max. Acc. (gal)": max(map(abs, values)) / 10,
        "Memo.": "",
    }
    text = "".join(f"{label:18}{value}\n" for label, value in header.items())
    return text + fields([f"{v + 12345:8} " for v in values], "", 8)


def cosmos(values=NORTH, azimuth=360, label="360 Deg", quantity=1, counts=False):
    integers = block(100, -999, {1: 0 if counts else 2, 2: quantity, 3: 50 if counts else 4, 54: azimuth})
    reals = block(100, -999.0, {22: 500.0, 34: 0.02, 42: 2.5, 47: 2.0, 62: 1000 * DT})
    text = ["Corrected acceleration    (Format v01.20 with 13 text lines)", "Test quake", ""]
    text += ["Origin: 2003/01/02 03:04:05", "Statn No: 01-000012 Code:XX-HILL", "", "", ""]
    text += [f"Sta Chan   1:{label} (Rcrdr Chan  1) Location:Ground", "", "", "", "Unknown: -999, -999.0"]
    unit, layout = ("counts (50)", "10I8") if counts else ("cm/sec2(04)", "6F12.4")
    return (
        "\n".join(text)
        + "\n 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + fields(integers, "8", 10)
        + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
        + fields(reals, "15.6f", 5)
        + "   1 Comment line(s) follow\n| Sensor: none\n"
        + f"{len(values):8} acceleration pts, approx 1 secs, units={unit},Format=({layout})\n"
        + (
            fields([v + 11000000 for v in values], "8", 10)
            if counts
            else fields([v / 10 for v in values], "12.4f", 6)
        )
        + "End-of-data for this channel\n"
    )


def csmip(values=NORTH, label="360 Deg", volume=2, times=None, count=None):
    count = count or len(values)
    text = ["Uncorrected Accelerogram Data", "Test earthquake", "", "Start time:  1/02/03, 03:04:05.0 UTC"]
    text += ["Station No. 00012   34.0N, 118.0W", "Hill", f"Chan  1: {label}", "", "", ""]
    text += [f"No. of Points = {count}", "Units of uncor accel are sec and g/10.", ""]
    if volume == 2:
        text = [
            "Corrected accelerogram",
            *text,
            "",
            f"{count} points of instrument-corrected data",
            *[""] * 9,
        ]
    text = "\n".join(text) + "\n" + fields([12345] * 100, "5", 16) + fields([0.0] * 50 * volume, "10.3f", 8)
    if times:
        text += fields(itertools.chain(*zip(times, [v / 1e3 for v in values], strict=True)), "7.3f", 10)
    elif volume == 1:
        text += f"{count:6} Accelerogram points at 100 pts/sec in units of g .      Format: (8f9.6)\n"
        text += fields([v / 1e4 for v in values], "9.6f", 8)
    else:
        for name, unit, size in ("accel", "cm/sec2", 0.1), ("veloc", "cm/sec", 0.3), ("displ", "cm", 0.2):
            text += f"{count:6} points of {name} data equally spaced at  .010 sec, in {unit}. (8f10.6)\n"
            text += fields([v * size for v in values], "10.5f", 8)
    return text + "/&  ----------  End of data for channel  1  ----------\n"


def smc(title="2 CORRECTED ACCELEROGRAM", times=None, wide=False):
    values = [v / 10 for v in NORTH]
    if times:
        values = list(itertools.chain(*zip(times, values, strict=True)))
    text = [title, "*", "HILL", "2003 01 02 0304 Test", "*", "station = Hill      component=  360", *"*****"]
    integers = block(48, -32768, {13: 90, 16: 1, 17: len(values), 47: 8 if wide else -32768})
    reals = block(50, 1.7e38, {} if times else {2: 1 / DT})
    short = [f"{v:.4E}".replace("E+0", "E+").replace("E-0", "E-") for v in values]
    data = fields(values, "14.7E", 5) if wide else fields(short, ">10", 8)
    return "\n".join(text) + "\n" + fields(integers, "10", 8) + fields(reals, "15.7E", 5) + "| 1 2 3\n" + data


def geonet(values=NORTH, label="N10E", corrected=True):
    count, more = len(values), len(values) * corrected
    text = [f"{'Corrected' if corrected else 'Uncorrected'} accelerogram 20030102_030405_HILL GNS Science"]
    text += ["Site HILL", *[""] * 7, f"Number of points  {count}", "", "", f"Component {label}", "", "", ""]
    return (
        "\n".join(text)
        + "\n"
        + fields(block(40, 0, {34: count, 35: more, 36: more}), "8", 10)
        + fields(block(60, 0.0, {25: 0.005, 26: DT}), "8.4f", 10)
        + fields([v * 10 for v in values], "8.1f", 10)
        + fields([v * 30 for v in values[:more]], "8.1f", 10) * 2
    )


def afad():
    rows = "".join(
        f"{n / 10:12.6f} {e / 10:12.6f} {u / 10:12.6f}\n" for n, e, u in zip(NORTH, EAST, UP, strict=True)
    )
    text = (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nPLACE : \u0130ZM\u0130R\nSTATION ID : 0012\n"
        f"NUMBER OF DATA : {len(NORTH)}\nSAMPLING INTERVAL (sec) : {DT}\n   N-S   E-W   U-D\n{rows}"
    )
    return text.replace("\n", "\r\n").encode("cp1254")


def cwb(silent_rows=0):
    rows = [(0, 0, 0)] * silent_rows + list(zip(UP, NORTH, EAST, strict=True))
    return (
        f"#Earthquake Information\n\n#StationCode: HIL\n#RecordLength(sec): {len(rows) * DT}\n"
        "#SampleRate(Hz): 100\n#AmplitudeUnit:  gal. DCoffset(corr)\n#DataSequence: Time U(+); N(+); E(+)\n"
    ) + "".join(fields([i * DT, *(v / 10 for v in row)], "10.3f", 4) for i, row in enumerate(rows))


def asa(surplus=0):
    header = {
        "ARCHIVO ESTANDAR DE ACELERACION": "",
        "VERSION DEL FORMATO": "2.0",
        "CLAVE DE LA ESTACION": "HILL",
        "NUMERO DE CANALES": 3,
        "ORIENTACION C1-C6 (rumbo;orientacion)": "/+V/N00E/N90O",
        "ORIENTACION C7-C12 (rumbo;orientacion)": "",
        "VEL. DE MUESTREO, C1-C6 (muestras/s)": "/100/100/100",
        "NUM. TOTAL DE MUESTRAS, C1-C6": f"/{len(NORTH) - surplus}" * 3,
        "UNIDADES DE LOS DATOS": "Gal (cm/s/s)",
        "COMENTARIOS": "\n1 2 3",
        "DATOS DE ACELERACION": "\n---------+\n   CANAL-1   CANAL-2   CANAL-3\n---------+",
    }
    rows = itertools.chain(*zip(UP, NORTH, EAST, strict=True))
    return "".join(f"{label:39}: {value}\n" for label, value in header.items()) + fields(
        [v / 10 for v in rows], "10.3f", 3
    )


def bhrc(values=NORTH, label="L1"):
    text = [
        "* VOL1DS FILE:  0012/01",
        "Inst Type = SSA-2",
        "Origin Time : 2003/01/02   03:04:05",
        "",
        label[0],
    ]
    text += [
        "",
        f"COMP {label}",
        "Hill   Station   38.0 N 47.0 E   Altitude 1m   Azimuth L 100   T 10",
        "",
        "",
    ]
    text += [
        f"NO. OF POINTS = {len(values):6}      DURATION = {len(values) * DT:7.3f}",
        "UNITS ARE SECONDS AND G/10",
        "",
    ]
    header = fields([0] * 100, "5", 14).replace("\n    0    0\n", "\n") + fields(
        block(38, 0.0, {7: 1 / DT}), "13.6E", 6
    )
    return "\n".join(text) + "\n" + header + fields([v / 1e3 for v in values], "13.5E", 10) + "/&\n"


def usc(values=NORTH, label="N10W"):
    text = [
        "FILE     0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:",
        "TEST EARTHQUAKE",
        "JAN 2, 2003",
        "IAA001",
    ]
    text += ["STATION USC# 0012", "HILL", f"COMP {label}", "", "", "", f"NO. OF POINTS = {len(values):6}"]
    text += ["UNITS ARE SEC AND G/10", "RMS ACCLN. OF COMPLETE RECORD = .1 G/10"]
    pairs = itertools.chain(*((i * DT, v / 1e3) for i, v in enumerate(values)))
    header = "".join(f"{line:72}{len(line)}\n" for line in text)
    return header + fields([0] * 100, "5", 16) + fields([0.0] * 50, "10.3f", 8) + fields(pairs, "7.3f", 10)


def shake():
    return (
        '"Test","Hill","H1_90","init. vel:"," .3 c/s","disp: -0.1 cm"\n'
        f'"Total No. of Points :",{len(NORTH)},"@ DT =",.01\n'
        f'"Peak Acceleration (g) =",{max(map(abs, NORTH)) / 1e4},"@ Time (sec) :",.2\n'
    ) + fields([v / 1e4 for v in NORTH], "10.6f", 8)


def shake2000():
    return (
        f"Source File: hill.at2\nSHAKE2000 Conversion:  {len(NORTH)}  .01  4  8  9  (8F9.6)\n"
        f"Acceleration Units: (g's) - No. Values: {len(NORTH)} - Time Step: .01 (secs)\n"
        "Data Format: 8F9.6 - No. Header Lines:  4\n"
    ) + fields([v / 1e4 for v in NORTH] + [0] * 6, "9.6f", 8)


def sac(
    values=tuple(v / 1024 for v in NORTH),
    order="<",
    quantity=8,
    dt=DT,
    count=None,
    version=6,
    channel="HNN",
    azimuth=None,
):
    integers = {
        1: 2003,
        2: 2,
        3: 3,
        4: 4,
        5: 5,
        6: 0,
        7: version,
        10: count or len(values),
        16: 1,
        17: quantity,
    }
    names = block(24, b"-12345", {1: b"HILL", 21: channel.encode() + b"\x0045", 22: b"XX"})
    return (
        struct.pack(
            f"{order}70f40i",
            *block(70, -12345, {1: dt, 6: 0} | ({} if azimuth is None else {58: azimuth, 59: 90})),
            *block(40, -12345, integers | {36: 1}),
        )
        + b"".join(name.ljust(8) for name in names)
        + struct.pack(f"{order}{len(values)}f", *values)
        + bytes(176 * (version == 7))
    )


def miniseed_record(values, first=0, channel="HNN", encoding="int32", order=">", day=2):
    """One record of 256 bytes; `first` is the number of its first sample in the channel."""
    if encoding == "steim1":  # one frame, with a difference of 32 bits in each word
        steps = [0] + [after - before for before, after in itertools.pairwise(values)]
        codes = sum(3 << 2 * (12 - i) for i in range(len(steps)))
        data = struct.pack(f"{order}I{len(steps) + 2}i", codes, values[0], values[-1], *steps)
    else:
        data = struct.pack(f"{order}{len(values)}{encoding[0]}", *values)
    start = (2003, day, 3, 4, 5, round(first * DT * 1e4))
    header = b"000001D HILL   " + channel.encode() + b"XX"
    header += struct.pack(f"{order}HHBBBxHHhh3xBiHH", *start, len(values), 100, 1, 1, 0, 64, 48)
    code = {"int32": 3, "float32": 4, "steim1": 10}[encoding]
    header += struct.pack(f"{order}HHBBBx", 1000, 0, code, order == ">", 8)
    return (header.ljust(64, b"\0") + data).ljust(256, b"\0")


def miniseed_records(values=tuple(v + 5000 for v in NORTH), **options):
    return [miniseed_record(values[i : i + 10], i, **options) for i in range(0, len(values), 10)]


def station_xml(sensitivity=1000, units="M/S**2"):
    def channel(code, start, end, value, unit):
        return (
            f'<Channel code="{code}" locationCode="" startDate="{start}-01-01T00:00:00"'
            f' endDate="{end}-01-01T00:00:00">'
            f"<Response><InstrumentSensitivity><Value>{value}</Value><InputUnits><Name>{unit}</Name></InputUnits>"
            "</InstrumentSensitivity></Response></Channel>"
        )

    channels = channel("HNN", 1990, 2000, 7, units) + channel("HHN", 2000, 2010, 5, "M/S")
    channels += "".join(channel(code, 2000, 2010, sensitivity, units) for code in ("HNN", "HNE"))
    return (
        '<?xml version="1.0"?><FDSNStationXML><Network code="XX"><Station code="HILL">'
        f"{channels}</Station></Network></FDSNStationXML>"
    )


def table():
    return "Time (s),Acc NS (gal)\n" + "".join(f"{i * DT:.2f},{v / 10}\n" for i, v in enumerate(NORTH))


EVEN_TIMES = [i * DT for i in range(len(NORTH))]

# name: format, content, the size of one unit of NORTH in m/s2, and each channel's direction and values
SAMPLES = {
    "peer": ("peer", peer(), G / 1e4, {"000": NORTH}),
    "peer_old": ("peer", peer(old=True), G / 1e4, {"000": NORTH}),
    "esm": ("esm", esm(), 1e-3, {"HNN": NORTH}),
    "resorce": ("resorce", resorce(), 1e-3, {"NS": NORTH}),
    "knet": ("knet", knet(), 1e-3, {"N-S": NORTH}),
    "cosmos": (
        "cosmos",
        cosmos() + cosmos(quantity=2) + cosmos(EAST, 90, " 90 Deg"),
        1e-3,
        {"360": NORTH, "90": EAST},
    ),
    "cosmos_counts": ("cosmos", cosmos(counts=True), G / 1e4, {"360": NORTH}),
    "csmip_v1": ("csmip", csmip(volume=1), G / 1e4, {"360": NORTH}),
    "csmip_v2": ("csmip", csmip() + csmip(UP, "Up"), 1e-3, {"360": NORTH, "Up": UP}),
    "csmip_film": ("csmip", csmip(volume=1, times=EVEN_TIMES).upper(), G / 1e4, {"360": NORTH}),
    "smc": ("smc", smc(), 1e-3, {"360": NORTH}),
    "smc_wide": ("smc", smc(wide=True), 1e-3, {"360": NORTH}),
    "smc_pairs": ("smc", smc(times=EVEN_TIMES), 1e-3, {"360": NORTH}),
    "geonet_v2": ("geonet", geonet() + geonet(EAST, "S80E"), 1e-2, {"N10E": NORTH, "S80E": EAST}),
    "geonet_v1": ("geonet", geonet(corrected=False), 1e-2, {"N10E": NORTH}),
    "afad": ("afad", afad(), 1e-3, {"N-S": NORTH, "E-W": EAST, "U-D": UP}),
    "cwb": ("cwb", cwb(), 1e-3, {"U": UP, "N": NORTH, "E": EAST}),
    "asa": ("asa", asa(), 1e-3, {"+V": UP, "N00E": NORTH, "N90O": EAST}),
    "bhrc": (
        "bhrc",
        bhrc() + bhrc(UP, "V2") + bhrc(EAST, "T3"),
        G / 1e4,
        {"L1": NORTH, "V2": UP, "T3": EAST},
    ),
    "usc": ("usc", usc() + usc(EAST, "N80E"), G / 1e4, {"N10W": NORTH, "N80E": EAST}),
    "shake": ("shake", shake(), G / 1e4, {"90": NORTH}),
    "shake2000": ("shake", shake2000(), G / 1e4, {"": NORTH}),
    "sac_counts": ("sac", sac([v + 5000 for v in NORTH], order=">", version=7), 1e-3, {"HNN": NORTH}),
    "miniseed": ("miniseed", b"".join(miniseed_records(order="<")), 1e-3, {"HNN": NORTH}),
    "miniseed_steim": ("miniseed", b"".join(miniseed_records(encoding="steim1")), 1e-3, {"HNN": NORTH}),
    "table": ("text", table(), 1e-3, {"NS": NORTH}),
}


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


if __name__ == "__main__":
    for sample_name, sample in SAMPLES.items():
        save(Path(sys.argv[1], sample_name), sample[1])
    save(Path(sys.argv[1], "station.xml"), station_xml())
