import type { TrackStatus } from '../../../core/inference/types';
import type { Tone } from '../../lib/look';

export const TRACK_STATUSES: Record<TrackStatus, { label: string; tone: Tone; meaning: string }> = {
  ok: { label: 'Fitted', tone: 'good', meaning: 'An orbit can explain it.' },
  'lone-point': {
    label: 'Lone point',
    tone: 'neutral',
    meaning: 'One measurement can join an object, but not start one.',
  },
  clutter: { label: 'Clutter', tone: 'warn', meaning: 'No family of orbits explains this track.' },
  failed: {
    label: 'Fit failed',
    tone: 'bad',
    meaning: 'The computation broke down, which says nothing about its links.',
  },
};
