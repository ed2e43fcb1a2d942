import { describe, expect, it } from 'vitest';
import { fromKeplerian, fromState, toState } from '../../../core/astro/elements';
import { temeToGcrs } from '../../../core/astro/frames';
import { trajectory } from '../../../core/astro/propagate';
import { toDayAndSeconds } from '../../../core/astro/time';
import { norm, rotate, subtract } from '../../../core/astro/vector';
import { writeFittedTle, writeOmm } from '../../../core/formats/writers/orbit-messages';
import { fitElementSet } from '../../../core/identify/fit-elements';
import { rotateState } from '../../../core/identify/sgp4';
import { NIGHT_START } from '../../support/catalogued-night';
import { hasPythonModule, python } from '../../support/python';

const epoch = NIGHT_START + 1234.567;
const kepler = (aKm: number, e: number, iDeg: number) =>
  fromKeplerian({ aKm, e, iDeg, nodeDeg: 70, perigeeDeg: 270, meanAnomalyDeg: 100 });

describe.skipIf(!hasPythonModule('sgp4'))('fitted elements, read by python3-sgp4,', () => {
  it.each([
    ['zero inclination in GCRS', kepler(42_164, 0, 0), 5],
    [
      'zero inclination of date',
      fromState(rotateState(temeToGcrs(epoch), toState(kepler(42_164, 0, 0))))!,
      5,
    ],
    ['an inclined drifter', kepler(42_400, 0.002, 13), 5],
    ['a navigation orbit', kepler(26_560, 0.01, 55), 3],
    ['a Molniya orbit', kepler(26_560, 0.72, 63.4), 15],
    ['a transfer orbit', kepler(24_500, 0.72, 7), 30],
  ])('stay within their stated error at %s', (_, elements, usefulKm) => {
    const path = trajectory({ epoch, elements, areaToMass: 0.02 }, 'perturbed');
    const naming = { knownId: '80001', name: 'SL-000001', designator: '' };
    const fitted = fitElementSet(path, naming, { epoch, days: 3 })!;
    const tle = writeFittedTle(naming.name, fitted).split('\n');
    const omm = writeOmm({ ...naming, dynamics: 'perturbed', created: new Date(0), remarks: [] }, fitted);
    const statedKm = Number(/FIT ([\d.]+)KM 3D/.exec(tle[0])![1]);
    const times = Array.from({ length: 700 }, (__, at) => epoch + 370.3 * at);
    const both: [number, number, number][][] = python(
      `
from sgp4 import io, omm
from sgp4.api import Satrec
lines, fields, times = given
io.verify_checksum(*lines)
message = Satrec()
omm.initialize(message, fields)
answer = [[satellite.sgp4(day + 2400000.5, seconds / 86400)[1] for day, seconds in times] for satellite in [Satrec.twoline2rv(*lines), message]]`,
      [
        tle.slice(1, 3),
        Object.fromEntries([...omm.matchAll(/^(\w+) = (.*)$/gm)].map((match) => match.slice(1))),
        times.map((time) => Object.values(toDayAndSeconds(time))),
      ],
    );
    for (const positions of both) {
      const worstKm = Math.max(
        ...times.map((time, at) =>
          norm(subtract(rotate(temeToGcrs(time), positions[at]), path(time).positionKm)),
        ),
      );
      expect(worstKm).toBeLessThanOrEqual(statedKm);
      expect(worstKm).toBeGreaterThan(0.7 * statedKm);
    }
    expect(statedKm).toBeLessThan(usefulKm);
  });
});
