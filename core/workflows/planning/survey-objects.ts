// Catalogued objects for the simulator.
import { DAY_S, EARTH_RADIUS_KM } from '../../astro/constants';
import { fromState } from '../../astro/elements';
import type { Instant } from '../../astro/time';
import type { ElementSet } from '../../formats/elements/element-set';
import { counted } from '../../formats/errors';
import { elementSetState } from '../../identify/sgp4';
import { median } from '../../survey/statistics';
import type { OrbitingObject } from '../../survey/types';

/** Elements give no area-to-mass ratio; this is that of a typical satellite or stage. */
const INTACT_AREA_TO_MASS = 0.02;
const LOWEST_PERIGEE_KM = EARTH_RADIUS_KM + 100;
const STALE_DAYS = 30;

/** SGP4 places each object at `epoch`, from its nearest element set; the simulator's own forces move it from there. */
export function objectsFromElementSets(
  sets: ElementSet[],
  epoch: Instant,
): { objects: OrbitingObject[]; notes: string[] } {
  const ageS = (set: ElementSet): number => Math.abs(set.epoch - epoch);
  const nearest = new Map(sets.toSorted((a, b) => ageS(b) - ageS(a)).map((set) => [set.knownId, set]));
  const objects = [...nearest.values()].flatMap((set): OrbitingObject[] => {
    const state = elementSetState(set, epoch);
    const elements = state && fromState(state);
    if (!elements || elements.aKm * (1 - Math.hypot(elements.h, elements.k)) < LOWEST_PERIGEE_KM) return [];
    return [
      { id: set.knownId, family: 'catalogue', orbit: { epoch, elements, areaToMass: INTACT_AREA_TO_MASS } },
    ];
  });
  const notes: string[] = [];
  const lost = nearest.size - objects.length;
  if (lost > 0) notes.push(`${counted(lost, 'object')} left out: decayed by then, or beyond SGP4.`);
  const ageDays = Math.round(median([...nearest.values()].map(ageS)) / DAY_S);
  if (ageDays > STALE_DAYS) {
    notes.push(
      `The elements are about ${ageDays} days from the survey, so station-kept satellites will have drifted from their slots.`,
    );
  }
  return { objects, notes };
}
