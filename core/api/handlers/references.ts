import { z } from 'zod';
import { BUILT_IN_LEAP_SECONDS } from '../../astro/time';
import type { Catalog } from '../../catalog/catalog';
import { loadEop, saveEop } from '../../catalog/earth-orientation';
import {
  clearElementSets,
  loadLeapSeconds,
  loadReadContext,
  loadSiteList,
  removeListedSite,
  saveElementSets,
  saveLeapSeconds,
  saveSiteList,
} from '../../catalog/references';
import { saveVisits } from '../../catalog/visits';
import { BUILT_IN_SITES } from '../../formats/built-in-sites';
import { dateOfMjd } from '../../formats/earth-orientation';
import { inFile } from '../../formats/errors';
import { readReference, REFERENCE_KINDS } from '../../formats/references';
import { checkedSite } from '../../formats/tables/site-table';
import { identitiesOf } from '../../workflows/viewing/known';
import { acceptLabels } from '../../workflows/deciding/labels';
import type { CallContext, Handlers } from '../context';
import { editing } from './editing';
import type { ReferenceCalls, References } from '../calls/exchange';
import { pickedFile } from './import';
import { none, shortText } from './schemas';

function describeReferences(catalog: Catalog): References {
  const listed = loadSiteList(catalog);
  const builtIn = BUILT_IN_SITES.filter(
    ({ code }) => !listed.some((site) => site.code === code && site.scheme !== 'cospar'),
  );
  const days = loadEop(catalog)?.mjd;
  const leaps = loadLeapSeconds(catalog);
  const [{ mjd, taiMinusUtcS }] = (leaps ?? BUILT_IN_LEAP_SECONDS).slice(-1);
  return {
    sites: [
      ...listed.map((site) => ({ ...site, builtIn: false })),
      ...builtIn.map((site) => ({ ...site, builtIn: true })),
    ],
    eop: days ? { start: dateOfMjd(days[0]), end: dateOfMjd(days[days.length - 1]) } : null,
    leapSeconds: { last: dateOfMjd(mjd), taiMinusUtcS, builtIn: !leaps },
  };
}

function change({ catalog, emit }: CallContext, work: (catalog: Catalog) => void): void {
  catalog.write(() => work(catalog));
  emit('catalog.changed', { cause: 'edit' });
}

export const referenceHandlers: Handlers<ReferenceCalls> = {
  'references.get': { args: none, run: ({ catalog }) => catalog.read(() => describeReferences(catalog)) },
  'references.load': {
    args: z.object({ token: shortText, kind: z.enum(REFERENCE_KINDS), skipBadLines: z.boolean().optional() }),
    async run(context, { token, kind, skipBadLines }) {
      const file = pickedFile(context, token);
      const {
        summary,
        notes = [],
        sites,
        eop,
        leapSeconds,
        sets,
        visits,
      } = await readReference(file, kind, loadReadContext(context.catalog), { skipBadLines });
      change(context, (catalog) => {
        if (sites) saveSiteList(catalog, sites);
        if (eop) saveEop(catalog, eop);
        if (leapSeconds) saveLeapSeconds(catalog, leapSeconds);
        if (sets) saveElementSets(catalog, sets);
        if (visits) saveVisits(catalog, visits);
      });
      return { summary, notes };
    },
  },
  'siteList.save': {
    args: z.object({
      code: shortText.trim(),
      name: shortText.optional(),
      latDeg: z.number(),
      lonDeg: z.number(),
      heightM: z.number(),
    }),
    run: (context, site) =>
      change(context, (catalog) => saveSiteList(catalog, [inFile('Site', () => checkedSite(site))])),
  },
  'siteList.remove': {
    args: z.object({ code: z.string(), scheme: z.enum(['mpc', 'cospar']).optional() }),
    run: (context, site) => change(context, (catalog) => removeListedSite(catalog, site)),
  },
  'known.identities': { args: none, run: (context) => identitiesOf(context) },
  'known.clear': { args: none, run: (context) => change(context, clearElementSets) },
  'known.acceptLabels': { args: z.object({ replace: z.boolean().optional() }), run: editing(acceptLabels) },
};
