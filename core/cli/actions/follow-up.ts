// What the `follow-up` commands do.
import { formatIso, type Instant } from '../../astro/time';
import { loadSiteList } from '../../catalog/references';
import { listSites } from '../../catalog/sites';
import { counted } from '../../formats/errors';
import { readSites, writeCsv } from '../../formats/index';
import { TARGET_COLUMNS } from '../../survey/follow-up/target-columns';
import type { Outlook, SkyPoint, Suggestion, Telescope } from '../../survey/follow-up/types';
import { readSource, writeWhole } from '../../workflows/files';
import {
  currentInstant,
  followUpDefaults,
  planOutlook,
  planSettlement,
  planTargets,
  type FollowUpDefaults,
  type Planner,
} from '../../workflows/follow-up';
import { resolveChoices } from '../../workflows/survey-settings';
import { catalogTrackKeys } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import { printable, progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';

interface PlanningOptions {
  catalog: string;
  site?: string;
  sites?: string;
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
  return withCatalog(options.catalog, (catalog) => {
    const defaults = followUpDefaults(catalog, currentInstant());
    const sites = [
      ...loadSiteList(catalog),
      ...listSites(catalog),
      ...(options.sites === undefined ? [] : readSites(readSource(options.sites))),
    ];
    const telescope: Telescope = {
      site: resolveChoices({ site: options.site }, sites, '--site').site ?? defaults.telescope.site,
      fieldRadiusDeg: options.fieldRadius ?? defaults.telescope.fieldRadiusDeg,
      minElevationDeg: options.minElevation ?? defaults.telescope.minElevationDeg,
      maxSunElevationDeg: options.maxSun ?? defaults.telescope.maxSunElevationDeg,
    };
    return withJobs(1, (jobs) => work({ catalog, jobs }, { ...defaults, telescope }));
  });
}

const percent = (chance: number): string => `${Math.round(100 * chance)}%`;
const utc = (time: Instant): string => formatIso(time, 0);
const place = ({ raDeg, decDeg }: SkyPoint): string => `RA ${raDeg.toFixed(4)}°, Dec ${decDeg.toFixed(4)}°`;
const pointJson = ({ raDeg, decDeg }: SkyPoint): object => ({ ra_deg: raDeg, dec_deg: decDeg });

function print(
  json: boolean | undefined,
  forms: { lines: [label: string, value: string][]; json: object },
): void {
  const text = forms.lines.map(([label, value]) => `${label.padEnd(14)}${value}\n`).join('');
  process.stdout.write(json ? `${JSON.stringify(forms.json)}\n` : printable(text));
}

function describeOutlook(
  { prediction: at, visibility }: Outlook,
  telescope: Telescope,
): Parameters<typeof print>[1] {
  const { region } = at;
  const windows = visibility.windows.map(({ start, end }) => ({ start: utc(start), end: utc(end) }));
  const best = visibility.steps.reduce((so, step) => (step.catchChance > so.catchChance ? step : so));
  return {
    lines: [
      ['Time', `${utc(at.time)}, from ${telescope.site.code}`],
      [
        'Position',
        `${place(region.centre)}; azimuth ${at.azimuthDeg.toFixed(1)}°, elevation ${at.elevationDeg.toFixed(1)}°`,
      ],
      ['Moving', `${at.eastRateArcsecS.toFixed(2)}″/s east, ${at.northRateArcsecS.toFixed(2)}″/s north`],
      [
        '90% region',
        `semi-axes ${region.semiMajorDeg.toPrecision(3)}° and ${region.semiMinorDeg.toPrecision(3)}°, position angle ${region.positionAngleDeg.toFixed(0)}°`,
      ],
      [
        'Conditions',
        `up ${percent(at.upChance)}, sunlit ${percent(at.sunlitChance)}, sky ${at.dark ? 'dark' : 'too bright'}`,
      ],
      ['Field', `${place(at.pointing)}, radius ${telescope.fieldRadiusDeg}°`],
      [
        'Chance',
        `${percent(at.catchChance)} to catch it (${percent(at.inFieldChance)} that it is in the field)`,
      ],
      ['Observable', windows.map(({ start, end }) => `${start} to ${end}`).join('; ') || 'not in this span'],
      ['Best time', best.catchChance > 0 ? `${utc(best.time)} (${percent(best.catchChance)})` : 'none'],
    ],
    json: {
      site: telescope.site.code,
      time: utc(at.time),
      ...pointJson(region.centre),
      azimuth_deg: at.azimuthDeg,
      elevation_deg: at.elevationDeg,
      range_km: at.rangeKm,
      east_rate_arcsec_s: at.eastRateArcsecS,
      north_rate_arcsec_s: at.northRateArcsecS,
      region_90: {
        semi_major_deg: region.semiMajorDeg,
        semi_minor_deg: region.semiMinorDeg,
        position_angle_deg: region.positionAngleDeg,
      },
      dark: at.dark,
      up_chance: at.upChance,
      sunlit_chance: at.sunlitChance,
      field: { ...pointJson(at.pointing), radius_deg: telescope.fieldRadiusDeg },
      in_field_chance: at.inFieldChance,
      catch_chance: at.catchChance,
      windows,
      steps: visibility.steps.map((step) => ({
        time: utc(step.time),
        elevation_deg: step.elevationDeg,
        dark: step.dark,
        sunlit_chance: step.sunlitChance,
        observable_chance: step.observableChance,
        catch_chance: step.catchChance,
      })),
    },
  };
}

function describeSuggestion(best: Suggestion, telescope: Telescope): Parameters<typeof print>[1] {
  return {
    lines: [
      ['Observe at', `${utc(best.time)}, from ${telescope.site.code}`],
      [
        'Field',
        `${place(best.pointing)}, radius ${telescope.fieldRadiusDeg}°, elevation ${best.elevationDeg.toFixed(0)}°`,
      ],
      ['Chance', `${percent(best.settleChance)} to settle the link`],
      ['Rivals apart', `${best.separationDeg.toPrecision(2)}°`],
      ...best.rivals.map((rival): [string, string] => [
        rival.linked ? 'If linked' : 'If not',
        `${rival.trackNames.join(', ')} (${percent(rival.probability)})`,
      ]),
    ],
    json: {
      site: telescope.site.code,
      time: utc(best.time),
      field: { ...pointJson(best.pointing), radius_deg: telescope.fieldRadiusDeg },
      elevation_deg: best.elevationDeg,
      settle_chance: best.settleChance,
      separation_deg: best.separationDeg,
      rivals: best.rivals.map(({ trackNames, probability, linked }) => ({
        tracks: trackNames,
        probability,
        linked,
      })),
      opportunities: best.opportunities.map((each) => ({
        time: utc(each.time),
        ...pointJson(each.pointing),
        settle_chance: each.settleChance,
      })),
    },
  };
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
          cloud.map(({ raDeg, decDeg }) => [utc(at), raDeg.toFixed(6), decDeg.toFixed(6)]),
        ),
      );
    }
    print(options.json, describeOutlook(outlook, telescope));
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
    print(options.json, describeSuggestion(best, telescope));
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
    if (options.out === undefined) process.stdout.write(csv);
    else writeWhole(options.out, csv);
    say(
      `${counted(rows.length, 'target')} among ${counted(considered, 'object')}, from ${telescope.site.code} on the evening of ${night}, for a field of radius ${telescope.fieldRadiusDeg}°.`,
    );
    if (unranked > 0)
      say(`warning: ${counted(unranked, 'object')} could not be ranked: no orbit could be sampled.`);
  });
}
