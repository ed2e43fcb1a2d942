"""Writes erfa-values.json, the independent values that the geometry is tested against.

Run with Debian's python3-erfa:  /usr/bin/python3 test/reference/make-erfa-values.py
"""
import json
import pathlib

import erfa
import numpy as np

C_KM_S = erfa.CMPS / 1000
AU_KM = erfa.DAU / 1000
SITES = [(-30.2446, -70.74942, 2684.0), (41.7643, 13.3694, 576.0), (64.9, -147.8, 200.0)]
TIMES = [
    (1998, 12, 31, 23, 59, 60.5),
    (2010, 2, 9, 18, 56, 35.1),
    (2016, 12, 31, 23, 59, 60.25),
    (2017, 1, 1, 0, 0, 0.0),
    (2022, 11, 2, 18, 32, 0.432),
    (2025, 9, 1, 6, 1, 0.0),
]
UT1_MINUS_UTC_S, XP_ARCSEC, YP_ARCSEC = 0.31, 0.21, -0.37


def to_terrestrial(tt, utc, with_eop):
    ut1 = erfa.utcut1(*utc, UT1_MINUS_UTC_S if with_eop else 0.0)
    pole = np.array([XP_ARCSEC, YP_ARCSEC]) * erfa.DAS2R * with_eop
    return erfa.c2t06a(*tt, *ut1, *pole)


def astrometric(position, velocity, site, earth):
    """Where a plate solution puts the object: the apparent direction with ERFA's aberration undone."""
    delay = 0.0
    for _ in range(4):
        sight = position - delay * velocity - site[0]
        delay = np.linalg.norm(sight) / C_KM_S
    sight /= np.linalg.norm(sight)

    def aberrate(direction, speed_km_s):
        beta = speed_km_s / C_KM_S
        return erfa.ab(direction, beta, 1.0, np.sqrt(1 - beta @ beta))

    apparent = aberrate(sight, site[1])
    ra, dec = erfa.c2s(aberrate(apparent, -(earth + site[1])))
    return [np.degrees(erfa.anp(ra)), np.degrees(dec)]


def case(index, moment):
    lat, lon, height = SITES[index % len(SITES)]
    utc = erfa.dtf2d("UTC", *moment)
    tt = erfa.taitt(*erfa.utctai(*utc))
    fixed = erfa.gd2gc(1, np.radians(lon), np.radians(lat), height) / 1000
    rotation = to_terrestrial(tt, utc, False).T
    site = (rotation @ fixed, rotation @ np.cross([0, 0, 7.292115146706979e-5], fixed))
    heliocentric, barycentric = erfa.epv00(*tt)
    earth = barycentric["v"] * AU_KM / 86400
    position = rotation @ (42164 * erfa.s2c(np.radians(lon + 20), np.radians(5.0)))
    velocity = np.cross([0.1, 0, 1], position) * 7.3e-5
    ut1 = erfa.utcut1(*utc, 0.0)
    return {
        "utc": dict(zip(["year", "month", "day", "hour", "minute", "second"], moment)),
        "ttS": ((tt[0] - 2451545.0) + tt[1]) * 86400,
        "site": {"code": "S", "latDeg": lat, "lonDeg": lon, "heightM": height},
        "siteKm": site[0].tolist(),
        "siteKmS": site[1].tolist(),
        "siteWithEopKm": (to_terrestrial(tt, utc, True).T @ fixed).tolist(),
        "earthKmS": earth.tolist(),
        "sunKm": (-heliocentric["p"] * AU_KM).tolist(),
        "moonKm": (erfa.moon98(*tt)["p"] * AU_KM).tolist(),
        "meanOfDateToGcrs": erfa.pmat06(*tt).T.tolist(),
        "trueOfDateToGcrs": erfa.pnm06a(*tt).T.tolist(),
        "temeToGcrs": (rotation @ erfa.rz(erfa.gmst82(*ut1), np.eye(3))).tolist(),
        "state": {"positionKm": position.tolist(), "velocityKmS": velocity.tolist()},
        "astrometricDeg": astrometric(position, velocity, site, earth),
    }


values = {
    "eop": {"ut1MinusUtcS": UT1_MINUS_UTC_S, "xpArcsec": XP_ARCSEC, "ypArcsec": YP_ARCSEC},
    "cases": [case(index, moment) for index, moment in enumerate(TIMES)],
}
pathlib.Path(__file__).with_name("erfa-values.json").write_text(json.dumps(values, indent=2) + "\n")
