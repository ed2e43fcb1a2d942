// Names from old elements, for satellites that have kept their stations since. The slots are real; each
// satellite's place within its box is drawn afresh, and SGP4 plays no part after the epoch.
import { DAY_S, DEG, EARTH_RATE_RAD_S, GEO_RADIUS_KM } from '../../core/astro/constants';
import { itrsToGcrs } from '../../core/astro/frames';
import { lineOfSightKm, observerAt } from '../../core/astro/observe';
import type { Track } from '../../core/astro/records';
import { add, cross, direction, rotate, scale, toRaDec, transpose, unit } from '../../core/astro/vector';
import type { ElementSet } from '../../core/formats/index';
import { identifyObjects } from '../../core/identify/index';
import { elementSetState } from '../../core/identify/sgp4';
import { Random } from '../../core/inference/random';
import { measure } from '../../core/survey/simulator/camera';
import { median, sum } from '../../core/survey/statistics';

const BOX_DEG = 0.05;
const LISTED_SHARE = 0.95;
const SEEN_SHARE = 0.7;

/** Two places half a day apart, between which the eccentricity cancels. */
function slotDeg(set: ElementSet) {
  const [a, b] = [set.epoch, set.epoch + Math.PI / EARTH_RATE_RAD_S].map((time) =>
    rotate(transpose(itrsToGcrs(time)), elementSetState(set, time)!.positionKm),
  );
  return toRaDec(add(a, b)).raDeg;
}

function heldTracks(set: ElementSet, start: number, random: Random): Track[] {
  const lonDeg = slotDeg(set) + BOX_DEG * (2 * random.uniform() - 1);
  const [iDeg, e] = [BOX_DEG * random.uniform(), 3e-4 * random.uniform()];
  const [nodeRad, perigeeRad] = [random.angleRad(), random.angleRad()];
  const siteDeg = 60 * Math.round(lonDeg / 60);
  const site = { code: `E${siteDeg % 360}`, latDeg: -30, lonDeg: siteDeg, heightM: 0 };
  return [0, 2400].map((visitS) => ({
    id: `${set.knownId} ${visitS}`,
    site,
    aberration: 'astrometric',
    observations: [0, 15, 19, 34].map((pointS) => {
      const time = start + visitS + pointS;
      const turnRad = EARTH_RATE_RAD_S * (time - start);
      const up = direction(
        lonDeg + (2 * e * Math.sin(turnRad + perigeeRad)) / DEG,
        iDeg * Math.sin(turnRad + nodeRad),
      );
      const positionKm = rotate(
        itrsToGcrs(time),
        scale(up, GEO_RADIUS_KM * (1 - e * Math.cos(turnRad + perigeeRad))),
      );
      const state = { positionKm, velocityKmS: cross([0, 0, EARTH_RATE_RAD_S], positionKm) };
      return measure({ time, towards: unit(lineOfSightKm(state, observerAt(site, time))) }, 0.8, random);
    }),
  }));
}

export function nameHeldSatellites(catalogue: ElementSet[], ageDays: number) {
  const random = new Random(ageDays, 'held stations');
  const held = catalogue.filter((set) => set.iDeg < 0.1 && Math.abs(set.revolutionsPerDay - 1.00272) < 1e-4);
  const start = median(held.map(({ epoch }) => epoch)) + ageDays * DAY_S;
  const sets = catalogue.filter((set) => !held.includes(set) || random.uniform() < LISTED_SHARE);
  const seen = held.filter(() => random.uniform() < SEEN_SHARE);
  const tracks = seen.flatMap((set) => heldTracks(set, start, random));
  const objects = seen.map((_, at) => ({ tracks: [2 * at, 2 * at + 1] }));
  const named = identifyObjects({ tracks, objects, sets }).flatMap((name, at) =>
    name ? { ...name, right: name.knownId === seen[at].knownId } : [],
  );
  return {
    seen: seen.length,
    named: named.length,
    wrong: named.filter(({ right }) => !right).length,
    expectedWrong: sum(named, ({ probability }) => 1 - probability),
  };
}
