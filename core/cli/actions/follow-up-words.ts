// Follow-up plans as the command line prints them.
import { formatIso, type Instant } from '../../astro/time';
import type { Outlook, SkyPoint, Suggestion, Telescope } from '../../survey/follow-up/types';
import type { Answer } from '../output';

const percent = (chance: number): string => `${Math.round(100 * chance)}%`;
const utc = (time: Instant): string => formatIso(time, 0);
const place = ({ raDeg, decDeg }: SkyPoint): string => `RA ${raDeg.toFixed(4)}°, Dec ${decDeg.toFixed(4)}°`;
const pointJson = ({ raDeg, decDeg }: SkyPoint): object => ({ ra_deg: raDeg, dec_deg: decDeg });

export function describeOutlook({ prediction: at, visibility }: Outlook, telescope: Telescope): Answer {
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

export function describeSuggestion(best: Suggestion, telescope: Telescope): Answer {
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
