// What the `follow-up` commands do.
import { formatIso, type Instant } from '../../astro/time';
import { loadSiteList } from '../../catalog/references';
import { listSites } from '../../catalog/sites';
import { counted } from '../../formats/errors';
import { writeCsv } from '../../formats/index';
import { TARGET_COLUMNS } from '../../survey/follow-up/target-columns';
import type { SkyPoint, Telescope } from '../../survey/follow-up/types';
import { writeWhole } from '../../workflows/files';
import {
  currentInstant,
  followUpDefaults,
  planOutlook,
  planSettlement,
  planTargets,
  type FollowUpDefaults,
  type Planner,
} from '../../workflows/planning/follow-up';
import { resolveChoices } from '../../workflows/planning/survey-settings';
import { catalogTrackKeys } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import { reader } from '../inputs';
import { printAnswer, writeResult } from '../output';
import { progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';
import { describeOutlook, describeSuggestion } from './follow-up-words';

/** The JSON has hundreds of steps. */
const ONE_LINE = 0;

interface PlanningOptions {
  catalog: string;
  site?: string;
  sites?: string[];
  fieldRadius?: number;
  minElevation?: number;
  maxSun?: number;
}

interface SpanOptions extends PlanningOptions {
  time?: Instant;
  hours: number;
  json?: boolean;
}

function withPlanner(
  options: PlanningOptions,
  work: (planner: Planner, plan: FollowUpDefaults) => Promise<void>,
): Promise<void> {
  return withCatalog(options.catalog, async (catalog) => {
    const defaults = followUpDefaults(catalog, currentInstant());
    const sites = [...loadSiteList(catalog), ...listSites(catalog), ...(await reader.sites(options.sites))];
    const telescope: Telescope = {
      site: resolveChoices({ site: options.site }, sites, '--site').site ?? defaults.telescope.site,
      fieldRadiusDeg: options.fieldRadius ?? defaults.telescope.fieldRadiusDeg,
      minElevationDeg: options.minElevation ?? defaults.telescope.minElevationDeg,
      maxSunElevationDeg: options.maxSun ?? defaults.telescope.maxSunElevationDeg,
    };
    return withJobs(1, (jobs) => work({ catalog, jobs }, { ...defaults, telescope }));
  });
}

export function predict(
  options: SpanOptions & { object?: number; tracks?: string[]; point?: SkyPoint; out?: string },
): Promise<void> {
  return withPlanner(options, async (planner, { telescope, time }) => {
    const subject =
      options.object === undefined
        ? { trackIds: await catalogTrackKeys(planner.catalog, options.tracks ?? []) }
        : { objectId: options.object };
    const outlook = await planOutlook(planner, {
      subject,
      telescope,
      time: options.time ?? time,
      pointing: options.point,
      hours: options.hours,
    });
    if ('reason' in outlook) throw new CommandFailed(`No prediction: ${outlook.reason}`);
    if (options.out !== undefined) {
      const { cloud, time: at } = outlook.prediction;
      writeWhole(
        options.out,
        writeCsv(
          ['time', 'ra_deg', 'dec_deg'],
          cloud.map(({ raDeg, decDeg }) => [formatIso(at, 0), raDeg.toFixed(6), decDeg.toFixed(6)]),
        ),
      );
    }
    printAnswer(describeOutlook(outlook, telescope), options, ONE_LINE);
  });
}

export function settle(options: SpanOptions & { tracks: string[] }): Promise<void> {
  return withPlanner(options, async (planner, { telescope, time }) => {
    const [a, b] = await catalogTrackKeys(planner.catalog, options.tracks);
    const best = await planSettlement(planner, {
      a,
      b,
      telescope,
      start: options.time ?? time,
      hours: options.hours,
    });
    if ('reason' in best) throw new CommandFailed(best.reason);
    printAnswer(describeSuggestion(best, telescope), options, ONE_LINE);
  });
}

export function targets(
  options: PlanningOptions & { night?: string; limit: number; minTracks: number; out?: string },
): Promise<void> {
  return withPlanner(options, async (planner, defaults) => {
    const { telescope } = defaults;
    const { night = defaults.night, limit, minTracks } = options;
    const onProgress = progressReporter();
    const { rows, considered, unranked } = await planTargets(
      planner,
      { telescope, night, limit, minTracks, now: currentInstant() },
      { onProgress },
    );
    onProgress.done();
    const csv = writeCsv(
      Object.keys(TARGET_COLUMNS),
      rows.map((row) => Object.values(TARGET_COLUMNS).map((cell) => cell(row))),
    );
    writeResult(csv, options.out);
    say(
      `${counted(rows.length, 'target')} among ${counted(considered, 'object')}, from ${telescope.site.code} on the evening of ${night}, for a field of radius ${telescope.fieldRadiusDeg}°.`,
    );
    if (rows.length === 0 && considered > unranked)
      say(
        'note: none can be caught that night and hardly on the next. A night before the tracks, or one that is never dark, gives the same.',
      );
    if (unranked > 0)
      say(`warning: ${counted(unranked, 'object')} could not be ranked: no orbit could be sampled.`);
  });
}
