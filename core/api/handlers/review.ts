import { z } from 'zod';
import { listLinks, queueCounts } from '../../catalog/links';
import { decideBulk, previewBulk } from '../../workflows/deciding/bulk';
import { describeCandidate } from '../../workflows/viewing/candidate';
import { annotate, decide } from '../../workflows/deciding/decide';
import { comparePair, weighEvidence } from '../../workflows/viewing/evidence';
import type { Handlers } from '../context';
import { editing } from './editing';
import { linkFilter, linkQuery, note, pair, why } from './schemas';
import type { ReviewCalls } from '../calls/workbench';
import { rehearse } from './rehearse';

const bulk = z.object({ filter: linkFilter, verdict: z.enum(['accepted', 'rejected']) });

export const reviewHandlers: Handlers<ReviewCalls> = {
  'review.queue': {
    args: linkQuery,
    run: ({ catalog }, query) => listLinks(catalog, { ...query, neighbours: true }),
  },
  'review.counts': {
    args: linkFilter,
    run: ({ catalog }, filter) => catalog.read(() => queueCounts(catalog, filter)),
  },
  'review.candidate': { args: pair, run: ({ catalog }, args) => describeCandidate(catalog, args) },
  'review.evidence': { args: pair, run: weighEvidence },
  'review.compare': { args: pair, run: comparePair },
  'review.rehearse': { args: pair, run: ({ catalog }, args) => rehearse(catalog, args) },
  'review.decide': {
    args: pair.extend({ ...why, verdict: z.enum(['accepted', 'rejected', 'deferred', 'open']) }),
    run: editing(decide),
  },
  'review.note': { args: pair.extend({ note }), run: editing(annotate) },
  'review.bulkPreview': { args: bulk, run: ({ catalog }, args) => previewBulk(catalog, args) },
  'review.bulk': { args: bulk.extend({ note: note.optional() }), run: editing(decideBulk) },
};
