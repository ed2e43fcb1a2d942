// Tells apart the files that hold no observations, so that any of them can simply be dropped on the window.
import type { EarthOrientation, Visit } from '../astro/records';
import { formatIso, instantFromMjd, type LeapSeconds } from '../astro/time';
import { readEarthOrientation, readLeapSeconds } from './earth-orientation';
import type { ElementSet } from './elements/element-set';
import { readElementSets } from './elements/read';
import { counted, InputError } from './errors';
import { readSites } from './sites';
import type { ListedSite, ReadContext, SourceFile } from './types';
import { readVisits } from './visits';

export const REFERENCE_KINDS = ['visits', 'known', 'leap-seconds', 'sites', 'eop'] as const;
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

export interface Reference {
  /** What the file holds, such as "12 sites". */
  summary: string;
  sites?: ListedSite[];
  eop?: EarthOrientation;
  leapSeconds?: LeapSeconds;
  sets?: ElementSet[];
  visits?: Visit[];
}

export const dateOfMjd = (mjd: number): string => formatIso(instantFromMjd(mjd), 0).slice(0, 10);

export async function readReference(
  file: SourceFile,
  kind: ReferenceKind,
  context: ReadContext,
): Promise<Reference> {
  switch (kind) {
    case 'sites': {
      const sites = readSites(file);
      return { sites, summary: counted(sites.length, 'site') };
    }
    case 'eop': {
      const eop = readEarthOrientation(file);
      return {
        eop,
        summary: `Earth orientation from ${dateOfMjd(eop.mjd[0])} to ${dateOfMjd(eop.mjd[eop.mjd.length - 1])}`,
      };
    }
    case 'leap-seconds': {
      const leapSeconds = readLeapSeconds(file);
      return {
        leapSeconds,
        summary: `leap seconds up to ${dateOfMjd(leapSeconds[leapSeconds.length - 1].mjd)}`,
      };
    }
    case 'known': {
      const { sets, notes } = await readElementSets(file);
      return {
        sets,
        summary: [`${counted(sets.length, 'element set')} of known objects`, ...notes].join('. '),
      };
    }
    case 'visits': {
      const visits = readVisits(file, {}, context);
      return { visits, summary: counted(visits.length, 'pointing') };
    }
  }
}

/** Undefined unless the whole file reads as one of the kinds. */
export async function recogniseReference(
  file: SourceFile,
  context: ReadContext,
): Promise<{ kind: ReferenceKind; summary: string } | undefined> {
  for (const kind of REFERENCE_KINDS) {
    try {
      return { kind, summary: (await readReference(file, kind, context)).summary };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
