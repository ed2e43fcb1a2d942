import { z } from 'zod';
import type { Site } from '../../astro/records';
import type { Catalog } from '../../catalog/catalog';
import { loadSiteList } from '../../catalog/references';
import { listSites } from '../../catalog/sites';
import { BUILT_IN_SITES } from '../../formats/built-in-sites';
import { plainSite } from '../../formats/site-lookup';
import { dateSchema, siteSchema } from '../../survey/choices';
import {
  currentInstant,
  followUpDefaults,
  planOutlook,
  planSettlement,
  planTargets,
} from '../../workflows/planning/follow-up';
import type { CallContext, Handlers } from '../context';
import type { FollowUpCalls } from '../calls/survey';
import { key, none, pair } from './schemas';

const HOURS = 24;
const TARGETS = 100;

const instant = z.number().min(-1e9).max(4e9);
const telescope = z.object({
  site: siteSchema,
  fieldRadiusDeg: z.number().min(0.001).max(60),
  minElevationDeg: z.number().min(0).max(89),
  maxSunElevationDeg: z.number().min(-30).max(0),
});

const underWay = new WeakMap<Catalog, Map<string, AbortController>>();

/** Stepping through a list asks for a plan at each row; only the last one is still wanted. */
function supersede({ catalog, closing }: CallContext, name: string): AbortSignal {
  const calls = underWay.get(catalog) ?? new Map<string, AbortController>();
  const controller = new AbortController();
  calls.get(name)?.abort();
  underWay.set(catalog, calls.set(name, controller));
  return AbortSignal.any([closing, controller.signal]);
}

export const followUpHandlers: Handlers<FollowUpCalls> = {
  'planning.sites': {
    args: none,
    run({ catalog }) {
      const byCode = new Map<string, Site>();
      for (const site of [...listSites(catalog), ...loadSiteList(catalog), ...BUILT_IN_SITES]) {
        if (!byCode.has(site.code)) byCode.set(site.code, plainSite(site));
      }
      return [...byCode.values()];
    },
  },
  'followUp.defaults': {
    args: none,
    run: ({ catalog }) => followUpDefaults(catalog, currentInstant()),
  },
  'followUp.outlook': {
    args: z.object({
      subject: z.union([z.object({ objectId: key }), z.object({ trackIds: z.array(key).min(1) })]),
      telescope,
      time: instant,
      pointing: z.object({ raDeg: z.number(), decDeg: z.number().min(-90).max(90) }).optional(),
      start: instant,
    }),
    run: (context, args) =>
      planOutlook(context, { ...args, hours: HOURS }, { signal: supersede(context, 'outlook') }),
  },
  'followUp.settle': {
    args: pair.extend({ telescope, start: instant }),
    run: (context, args) =>
      planSettlement(context, { ...args, hours: HOURS }, { signal: supersede(context, 'settle') }),
  },
  'followUp.targets': {
    args: z.object({ telescope, night: dateSchema, minTracks: key }),
    run: (context, args) =>
      planTargets(
        context,
        { ...args, limit: TARGETS, now: currentInstant() },
        {
          signal: supersede(context, 'targets'),
          onProgress: (progress) => context.emit('followUp.progress', progress),
        },
      ),
  },
};
