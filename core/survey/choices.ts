// The settings that an analyst may give, in a file, by option or in the app, with their allowed ranges.
import { z } from 'zod';
import type { Site } from '../astro/records';
import { parseIso } from '../astro/time';
import { CADENCE_PRESETS, populationWithDebris } from './presets';
import { visitDurationS } from './simulator/schedule';
import { POPULATION_FAMILIES, type SurveySettings } from './types';

const whole = (min: number, max: number): z.ZodNumber => z.number().int().min(min).max(max);
const number = (min: number, max: number): z.ZodNumber => z.number().min(min).max(max);
const count = whole(0, 2_000_000);

function isDate(text: string): boolean {
  try {
    return /^(19[789]|20\d)\d-\d\d-\d\d$/.test(text) && Number.isFinite(parseIso(text));
  } catch {
    return false;
  }
}

export const dateSchema = z.string().refine(isDate, 'Expected a date from 1970 to 2099, as YYYY-MM-DD');

export const siteSchema = z.object({
  code: z.string().min(1),
  name: z.string().optional(),
  latDeg: number(-90, 90),
  lonDeg: number(-180, 360),
  heightM: number(-500, 10000),
});

export const surveyChoicesSchema = z
  .strictObject({
    preset: z.enum(['rubin', 'fence']),
    site: z.union([z.string().min(1), siteSchema], 'Expected a code, or code, latDeg, lonDeg and heightM'),
    firstNight: dateSchema,
    nights: whole(1, 366),
    exposures: whole(1, 100),
    exposureS: number(0.1, 600),
    readoutS: number(0.01, 600),
    slewS: number(0.01, 3600),
    revisitGapsMin: z.array(number(0.1, 30 * 1440)).max(50),
    revisit: z.enum(['sky', 'belt']),
    layout: z.enum(['blocks', 'fence']),
    fieldRadiusDeg: number(0.02, 30),
    blockColumns: whole(1, 100),
    blockRows: whole(1, 100),
    blocksPerNight: whole(1, 10000).nullable(),
    maxSunElevationDeg: number(-30, 0),
    minElevationDeg: number(0, 80),
    sigmaArcsec: number(0.001, 600),
    detectionRate: number(0, 1),
    falseTracksPerVisit: number(0, 1000),
    debris: count,
    population: z.partialRecord(z.enum(POPULATION_FAMILIES), count),
    breakup: z.strictObject({
      fragments: whole(1, 100_000),
      ageHours: number(0, 8760),
      meanSpeedMS: number(0.01, 300),
    }),
    dynamics: z.enum(['two-body', 'perturbed']),
  })
  .partial();

export type SurveyChoices = z.infer<typeof surveyChoicesSchema>;

/** With the site looked up. */
export type ResolvedChoices = Omit<SurveyChoices, 'site'> & { site?: Site };

/** A preset replaces the base's cadence; every other choice changes one value. Absent choices change nothing. */
export function applyChoices(base: SurveySettings, choices: ResolvedChoices): SurveySettings {
  const overlay = <T extends object>(values: T): T => {
    const chosen = Object.entries(choices).filter(([key, value]) => key in values && value !== undefined);
    return { ...values, ...Object.fromEntries(chosen) };
  };
  const { site, firstNight, nights } = base.cadence;
  const { fragments, highAreaToMass } =
    choices.debris === undefined ? base.population : populationWithDebris(choices.debris);
  return {
    ...base,
    cadence: overlay(
      choices.preset ? { ...CADENCE_PRESETS[choices.preset], site, firstNight, nights } : base.cadence,
    ),
    detector: overlay(base.detector),
    population: { ...base.population, fragments, highAreaToMass, ...choices.population },
    breakup: choices.breakup ?? base.breakup,
    dynamics: choices.dynamics ?? base.dynamics,
  };
}

/** What is wrong with settings that are each in range but do not fit together. */
export function conflictIn({ cadence, pointings }: SurveySettings): { cause: string; remedy: string } | null {
  if (pointings) {
    const readoutsS = (cadence.exposures - 1) * cadence.readoutS;
    const short = pointings.find((visit) => visit.end - visit.start <= readoutsS);
    if (!short) return null;
    return {
      cause: `Visit ${short.id} is too short for ${cadence.exposures} exposures with ${cadence.readoutS} s between them.`,
      remedy: 'Give fewer exposures or a shorter readout.',
    };
  }
  const visitS = visitDurationS(cadence) + cadence.slewS;
  const gapMin = Math.min(...cadence.revisitGapsMin);
  if (gapMin * 60 < visitS) {
    return {
      cause: `A visit takes ${visitS} s, which is more than the revisit gap of ${gapMin} min.`,
      remedy: 'Lengthen the gap or shorten the visit.',
    };
  }
  if (Math.max(cadence.blockRows, cadence.blockColumns) * cadence.fieldRadiusDeg > 70) {
    return {
      cause: 'The block is wider than the sky.',
      remedy: 'Give it fewer rows and columns, or smaller fields.',
    };
  }
  return null;
}
