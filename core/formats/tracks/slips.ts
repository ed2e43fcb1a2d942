// The classic slips that leave a file well formed and wrong.
import { sunPositionKm } from '../../astro/bodies';
import { DEG } from '../../astro/constants';
import { earthRotationAngleRad } from '../../astro/frames';
import type { Observation, Site } from '../../astro/records';
import { toRaDec } from '../../astro/vector';
import type { Draft, Point, Series } from '../draft';
import { counted, Fault, quote } from '../errors';

export interface Sited {
  site: Site;
  points: Point[];
}

type Pointing = Pick<Observation, 'time' | 'raDeg' | 'decDeg'>;

/** Refraction and the dip of a mountain's horizon allow a little less than zero. */
const LOWEST_ELEVATION_DEG = -3;
/** Right ascension changes by 15″/s at geosynchronous height, and by about 7″/s at a Molniya's apogee. */
const SLOWEST_ARCSEC_S = 3;
const LONG_TRACK_S = 3600;
/** Rounding to this step is no longer small beside ordinary errors. */
const COARSE_STEP_ARCSEC = 3;
const VAGUE_ARCSEC = 3600;

/** Good to half a degree, since precession is left out. */
function elevationDeg({ time, raDeg, decDeg }: Pointing, site: Site): number {
  const hourAngleRad = earthRotationAngleRad(time) + (site.lonDeg - raDeg) * DEG;
  const [lat, dec] = [site.latDeg * DEG, decDeg * DEG];
  return (
    Math.asin(Math.sin(lat) * Math.sin(dec) + Math.cos(lat) * Math.cos(dec) * Math.cos(hourAngleRad)) / DEG
  );
}

export const isUp = (pointing: Pointing, site: Site): boolean =>
  !(elevationDeg(pointing, site) < LOWEST_ELEVATION_DEG);

/** In arcseconds a second, were the angles degrees. Hours leave the declination as it is, so it does not count for them. */
function medianRate(
  groups: readonly Sited[],
  fullTurn: number,
  withDeclination: boolean,
): number | undefined {
  const rates = groups.flatMap(({ points }) => {
    const [first, last] = [points[0], points[points.length - 1]];
    const turn = Math.abs(((last.raDeg - first.raDeg + 540) % 360) - 180) % fullTurn;
    const moved = Math.hypot(
      Math.min(turn, fullTurn - turn),
      withDeclination ? last.decDeg - first.decDeg : 0,
    );
    return last.time > first.time ? (3600 * moved) / (last.time - first.time) : [];
  });
  return rates.sort((a, b) => a - b).at(rates.length >> 1);
}

/** Radians or hours that are read as degrees all fall in one corner of the sky, and hardly move. */
export function checkAngleUnit(groups: readonly Sited[], draft: Draft): void {
  if (!draft.unprovenDegrees) return;
  const { place, stated } = draft.unprovenDegrees;
  const all = (holds: (point: Point) => boolean): boolean =>
    groups.every(({ points }) => points.every(holds));
  const suspects = [
    {
      name: 'radians',
      fullTurn: 2 * Math.PI,
      fits: all(({ raDeg, decDeg }) => (raDeg < 6.284 || raDeg > 356.85) && Math.abs(decDeg) < 1.571),
    },
    { name: 'hours', fullTurn: 24, fits: all(({ raDeg }) => raDeg <= 24) },
  ];
  for (const { name, fullTurn } of suspects.filter(({ fits }) => fits)) {
    const rate = medianRate(groups, fullTurn, name === 'radians');
    if (rate === undefined && !stated) {
      throw new Fault(`The angles in ${place} have no unit, and could be degrees or ${name}.`, 'Say which.', {
        option: 'angleUnit',
      });
    }
    const rateIfSo = ((rate ?? NaN) * 360) / fullTurn;
    // The patch that radians fall in is so small that even a very slow object is likelier to be misread.
    const explained = rateIfSo > (name === 'radians' ? SLOWEST_ARCSEC_S / 10 : SLOWEST_ARCSEC_S);
    if (rate !== undefined && rate > 0 && rate < SLOWEST_ARCSEC_S && explained) {
      throw new Fault(
        `The angles in ${place} look like ${name}, not degrees: as degrees the objects would move only ${rate.toPrecision(2)}″/s, and as ${name} ${rateIfSo.toPrecision(2)}″/s.`,
        'Say which unit they are in.',
        { option: 'angleUnit' },
      );
    }
  }
  if (!stated) draft.notes.add(`The angles in ${place} have no unit, and are taken as degrees.`);
}

/** Azimuths and elevations in radians would all lie on the northern horizon. */
export function checkGroundAngles(all: readonly Series[], draft: Draft): void {
  const onHorizon = ({ frame, raDeg, decDeg }: Point): boolean =>
    frame === 'horizontal' && (raDeg < 6.284 || raDeg > 356.85) && Math.abs(decDeg) < 1.571;
  if (!draft.unprovenDegrees || !all.every(({ points }) => points.length > 0 && points.every(onHorizon)))
    return;
  throw new Fault(
    `The angles in ${draft.unprovenDegrees.place} look like radians, not degrees: as degrees all would be on the northern horizon.`,
    'Say which unit they are in.',
    { option: 'angleUnit' },
  );
}

/** `stepS` is the last digit of the most finely written time. */
export function checkTimeStep(stepS: number, draft: Draft): void {
  if (stepS <= 0.5) return;
  const coarse = `The times are given only to ${stepS.toPrecision(2)} s, and one second is 15″ on the sky.`;
  if (stepS > 5)
    throw new Fault(coarse, 'Write them with all their digits; a spreadsheet may have rounded them.');
  draft.notes.add(coarse);
}

export function checkDigits(draft: Draft): void {
  const { timeS, angleArcsec } = draft.finest;
  if (timeS < Infinity) checkTimeStep(timeS, draft);
  if (angleArcsec > COARSE_STEP_ARCSEC && angleArcsec < Infinity)
    draft.notes.add(
      `The angles are rounded to ${Number(angleArcsec.toPrecision(2))}″; a spreadsheet may have cut their digits.`,
    );
}

export function noteVaguePoints(groups: readonly Sited[], draft: Draft): void {
  const vague = groups.flatMap(({ points }) =>
    points.filter((point) => Math.max(point.sigmaRaArcsec, point.sigmaDecArcsec) > VAGUE_ARCSEC),
  );
  if (vague.length === 0) return;
  draft.notes.add(
    `With an error above 1°, and so of hardly any weight: ${counted(vague.length, 'point')}, such as line ${vague[0].line}. Check the unit.`,
  );
}

function horizonRemedy(groups: readonly Sited[], site: Site): string {
  const mirrored = { ...site, lonDeg: -site.lonDeg };
  const mirrorHelps = groups.every((group) => group.site !== site || isUp(group.points[0], mirrored));
  return mirrorHelps
    ? `With the other sign of the longitude (${site.lonDeg}°, east positive) every track would be up: check that, and that the times are UTC and not local time.`
    : 'Check that the times are UTC and not local time, the sign of the longitude (east is positive), and the unit of the angles.';
}

/** Reports and removes the points below the horizon. Where they are many, the rest cannot be trusted either. */
export function checkHorizon(groups: readonly Sited[], draft: Draft): void {
  const below = groups.flatMap(({ site, points }) =>
    points.filter((point) => !isUp(point, site)).map((point) => ({ site, point })),
  );
  if (below.length === 0) return;
  const remedies = new Map(
    [...new Set(below.map(({ site }) => site))].map((site) => [site, horizonRemedy(groups, site)]),
  );
  const describe = ({ site, point }: (typeof below)[number]): string =>
    `${(-elevationDeg(point, site)).toFixed(0)}° below the horizon of site ${quote(site.code)}`;
  const total = groups.reduce((sum, { points }) => sum + points.length, 0);
  if (below.length > total / 2) {
    throw new Fault(
      `Of ${counted(total, 'point')}, ${below.length} are below the horizon; the one on line ${below[0].point.line} is ${describe(below[0])}.`,
      remedies.get(below[0].site) ?? '',
    );
  }
  for (const each of below) {
    draft.report({
      line: each.point.line,
      cause: `The target is ${describe(each)}.`,
      remedy: remedies.get(each.site) ?? '',
    });
  }
  const lines = new Set(below.map(({ point }) => point.line));
  for (const group of groups) group.points = group.points.filter((point) => !lines.has(point.line));
}

export function noteDaylight(groups: readonly Sited[], draft: Draft): void {
  const inDaylight = groups.filter(
    ({ site, points: [{ time }] }) => elevationDeg({ time, ...toRaDec(sunPositionKm(time)) }, site) > 0,
  );
  if (inDaylight.length === 0) return;
  draft.notes.add(
    `The Sun was up for ${counted(inDaylight.length, 'track')}: check that the times are UTC and not local time.`,
  );
}

/** An identifier that is really an object's name, or that is used again, ties unrelated measurements together. */
export function noteLongTracks(groups: readonly Sited[], draft: Draft): void {
  const long = groups.filter(({ points }) => points[points.length - 1].time - points[0].time > LONG_TRACK_S);
  if (long.length === 0 || draft.options.gapS !== undefined) return;
  draft.notes.add(
    `Lasting over an hour, and taken as certainly of one object: ${counted(long.length, 'track')}, the first on line ${long[0].points[0].line}. If the identifiers are designations, use that column as the label (--column label=NAME).`,
  );
}

/** The same measurement under two identifiers would count as two objects that can never be linked. */
export function noteCopiedTracks(groups: readonly Sited[], draft: Draft): void {
  const compare = ({ points: [a] }: Sited, { points: [b] }: Sited): number =>
    a.time - b.time || a.raDeg - b.raDeg || a.decDeg - b.decDeg;
  const sorted = groups.toSorted(compare);
  const copies = sorted.filter(
    (group, at) => at > 0 && group.site === sorted[at - 1].site && compare(group, sorted[at - 1]) === 0,
  );
  if (copies.length === 0) return;
  draft.notes.add(
    `Possible duplicates: ${counted(copies.length, 'track')}, the first on line ${copies[0].points[0].line}, starting with the very measurement of another track.`,
  );
}
