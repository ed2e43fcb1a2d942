// Follow-up plans for what a catalogue holds.
import { DAY_S } from '../../astro/constants';
import type { Site } from '../../astro/records';
import { formatIso, parseIso, type Instant } from '../../astro/time';
import type { Catalog } from '../../catalog/catalog';
import { hypothesesTouching } from '../../catalog/hypotheses';
import { getObject, loadObjects, objectTrackIds } from '../../catalog/objects';
import type { Pair } from '../../catalog/records';
import { currentModel, currentSeed } from '../../catalog/runs';
import { listTracks, loadTracks, observedSpan } from '../../catalog/tracks';
import type { JobRunner } from '../../jobs/table';
import type { RunOptions } from '../../jobs/types';
import { DARK_SUN_ELEVATION_DEG } from '../../survey/darkness';
import { rivalGroups } from '../../survey/follow-up/rivals';
import type {
  NoPlan,
  Outlook,
  OutlookRequest,
  Suggestion,
  TargetRow,
  Telescope,
} from '../../survey/follow-up/types';

export interface Planner {
  catalog: Catalog;
  jobs: JobRunner;
}

export interface FollowUpDefaults {
  /** At the site of the latest track. */
  telescope: Telescope;
  time: Instant;
  /** The local date of an evening, as YYYY-MM-DD. */
  night: string;
}

export type Subject = { objectId: number } | { trackIds: number[] };

/** A catalogue whose last track is older than this is an archive, for which plans start where it ends. */
const ARCHIVE_AGE_S = 14 * DAY_S;
/** Further from its tracks than this no prediction is worth its integration. */
const FURTHEST_S = 400 * DAY_S;

export const currentInstant = (): Instant => parseIso(new Date().toISOString());

const localDate = (site: Site, time: Instant): string =>
  formatIso(time + 240 * (site.lonDeg > 180 ? site.lonDeg - 360 : site.lonDeg)).slice(0, 10);

function spanOf(catalog: Catalog): { start: Instant; end: Instant } {
  const span = observedSpan(catalog);
  if (!span) throw catalog.refuse('The catalogue has no tracks.', 'Import and link some first.');
  return span;
}

export function followUpDefaults(catalog: Catalog, now: Instant): FollowUpDefaults {
  const last = spanOf(catalog).end;
  const [latest] = listTracks(catalog, { sort: 'time', descending: true, limit: 1 }).rows;
  const [{ site }] = loadTracks(catalog, [latest.id], { whole: true });
  const live = now > last && now - last < ARCHIVE_AGE_S;
  return {
    telescope: { site, fieldRadiusDeg: 1, minElevationDeg: 20, maxSunElevationDeg: DARK_SUN_ELEVATION_DEG },
    // On the next round ten minutes.
    time: parseIso(`${formatIso((live ? now : last) + 600).slice(0, 15)}0`),
    // Until six in the morning, last evening's night is still going on.
    night: localDate(site, live ? now - 6 * 3600 : last + DAY_S / 2),
  };
}

function checkReach(catalog: Catalog, time: Instant): void {
  const { start: first, end: last } = spanOf(catalog);
  if (time > first - FURTHEST_S && time < last + FURTHEST_S) return;
  throw catalog.refuse(
    `${formatIso(time, 0)} is more than ${FURTHEST_S / DAY_S} days from any track; the last is at ${formatIso(last, 0)}.`,
    'Choose a nearer time.',
  );
}

export function planOutlook(
  { catalog, jobs }: Planner,
  request: { subject: Subject } & Pick<OutlookRequest, 'telescope' | 'time' | 'pointing' | 'start' | 'hours'>,
  options?: RunOptions,
): Promise<Outlook | NoPlan> {
  const { subject, ...rest } = request;
  const input = catalog.read((): OutlookRequest => {
    checkReach(catalog, request.time);
    checkReach(catalog, request.start ?? request.time);
    const object = 'objectId' in subject ? getObject(catalog, subject.objectId) : undefined;
    if (object?.trackCount === 0) {
      throw catalog.refuse(
        `${object.designation} no longer has any tracks.`,
        'Its page says which objects they went to.',
      );
    }
    const tracks = loadTracks(
      catalog,
      'objectId' in subject ? objectTrackIds(catalog, subject.objectId) : subject.trackIds,
    );
    return {
      ...rest,
      tracks,
      near: object?.orbit?.best,
      model: currentModel(catalog),
      seed: currentSeed(catalog),
    };
  });
  return jobs.run('outlook', input, options);
}

export function planSettlement(
  { catalog, jobs }: Planner,
  request: Pair & { telescope: Telescope; start: Instant; hours: number },
  options?: RunOptions,
): Promise<Suggestion | NoPlan> {
  const { a, b, ...rest } = request;
  const input = catalog.read(() => {
    checkReach(catalog, request.start);
    const rivals = rivalGroups(hypothesesTouching(catalog, [a, b]), [a, b]).map((group) => ({
      ...group,
      tracks: loadTracks(catalog, group.tracks),
    }));
    return { ...rest, rivals, model: currentModel(catalog), seed: currentSeed(catalog) };
  });
  return jobs.run('suggestObservation', input, options);
}

export interface TargetTable {
  rows: TargetRow[];
  /** Objects that were weighed, and those of them for which no orbit could be sampled. */
  considered: number;
  unranked: number;
}

export async function planTargets(
  { catalog, jobs }: Planner,
  request: { telescope: Telescope; night: string; limit: number; minTracks: number; now: Instant },
  options?: RunOptions,
): Promise<TargetTable> {
  const { minTracks, now, ...rest } = request;
  const { ids, input } = catalog.read(() => {
    const night = parseIso(request.night);
    checkReach(catalog, night);
    const stored = loadObjects(catalog).filter((object) => object.orbit && object.tracks.length >= minTracks);
    const objects = stored.map(({ tracks, orbit }) => ({
      tracks: loadTracks(catalog, tracks),
      near: orbit?.best,
    }));
    // Only a night that is under way has hours that are past; an earlier night is being studied, not planned.
    const notBefore = localDate(request.telescope.site, now - DAY_S / 2) === request.night ? now : undefined;
    return {
      ids: stored.map(({ id }) => id),
      input: { ...rest, objects, notBefore, model: currentModel(catalog), seed: currentSeed(catalog) },
    };
  });
  const { targets, unranked } = await jobs.run('targets', input, options);
  const rows = targets.map(({ object, ...target }, place): TargetRow => {
    const { id, designation, name, trackCount, lastSeen } = getObject(catalog, ids[object]);
    return { ...target, rank: place + 1, objectId: id, designation, name, trackCount, lastSeen };
  });
  return { rows, considered: ids.length, unranked };
}
