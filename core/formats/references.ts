// Tells apart the files that hold no observations, so that any of them can simply be dropped on the window.
import type { EarthOrientation, Visit } from '../astro/records';
import type { LeapSeconds } from '../astro/time';
import { dateOfMjd, readEarthOrientation, readLeapSeconds } from './earth-orientation';
import type { ElementSet } from './elements/element-set';
import { readElementSets } from './elements/read';
import { counted, InputError } from './errors';
import { skippedNote } from './read';
import { readSiteList } from './sites';
import type { ListedSite, Listing, ReadContext, SourceFile } from './types';
import { readVisitList } from './visits';

export const REFERENCE_KINDS = ['visits', 'known', 'leap-seconds', 'sites', 'eop'] as const;
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

export interface Reference {
  /** What the file holds, such as "12 sites". */
  summary: string;
  /** What was assumed or left out. */
  notes?: string[];
  sites?: ListedSite[];
  eop?: EarthOrientation;
  leapSeconds?: LeapSeconds;
  sets?: ElementSet[];
  visits?: Visit[];
}

export type RecognisedReference = Pick<Reference, 'summary' | 'notes'> & { kind: ReferenceKind };

/** Of the lines that were left out, the notes name the first few. */
const NAMED_PROBLEMS = 5;

function notesOf({
  notes,
  problems,
}: Pick<Listing<unknown>, 'notes' | 'problems'>): Pick<Reference, 'notes'> {
  const named = problems.slice(0, NAMED_PROBLEMS).map(({ line, cause }) => `Line ${line}: ${cause}`);
  const all = [...notes, ...skippedNote(problems), ...named];
  return all.length > 0 ? { notes: all } : {};
}

export async function readReference(
  file: SourceFile,
  kind: ReferenceKind,
  context: ReadContext,
  options: { skipBadLines?: boolean | undefined; onlyIfPlain?: boolean } = {},
): Promise<Reference> {
  switch (kind) {
    case 'sites': {
      const listing = await readSiteList(file, options);
      return { sites: listing.items, summary: counted(listing.items.length, 'site'), ...notesOf(listing) };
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
      const { sets, ...listing } = await readElementSets(file, options);
      return {
        sets,
        summary: `${counted(sets.length, 'element set')} of known objects`,
        ...notesOf(listing),
      };
    }
    case 'visits': {
      const listing = await readVisitList(file, options, context);
      return {
        visits: listing.items,
        summary: counted(listing.items.length, 'pointing'),
        ...notesOf(listing),
      };
    }
  }
}

/** Undefined unless the file reads as one of the kinds. The notes name the lines that would be left out. */
export async function recogniseReference(
  file: SourceFile,
  context: ReadContext,
): Promise<RecognisedReference | undefined> {
  for (const kind of REFERENCE_KINDS) {
    try {
      const { summary, notes } = await readReference(file, kind, context, {
        skipBadLines: true,
        onlyIfPlain: true,
      });
      return { kind, summary, notes };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
