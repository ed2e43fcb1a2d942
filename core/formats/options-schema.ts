// Checks reading options that come from the window or from a stored catalogue.
import { z } from 'zod';
import { COLUMN_ROLES, OPTION_CHOICES, type ReadOptions } from './types';

const name = z.string().max(500);

export const readOptionsSchema = z
  .object({
    site: name,
    sigmaArcsec: z.number().positive(),
    timeScale: z.enum(OPTION_CHOICES.timeScale),
    utcOffsetHours: z.number().min(-14).max(14),
    timeTag: z.enum(OPTION_CHOICES.timeTag),
    exposureS: z.number().positive(),
    dateOrder: z.enum(OPTION_CHOICES.dateOrder),
    angleUnit: z.enum(OPTION_CHOICES.angleUnit),
    sigmaUnit: z.enum(OPTION_CHOICES.sigmaUnit),
    frame: z.enum(OPTION_CHOICES.frame),
    aberration: z.enum(OPTION_CHOICES.aberration),
    gapS: z.number().positive(),
    encoding: name,
    sheet: name,
    columns: z.partialRecord(z.enum(COLUMN_ROLES), name),
    skipBadLines: z.boolean(),
  })
  .partial() satisfies z.ZodType<ReadOptions>;
