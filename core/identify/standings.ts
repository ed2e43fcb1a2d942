// How a catalogue's objects stand beside the known ones.
import type { Instant } from '../astro/time';
import type { Identification } from './index';

export interface IdentityRow {
  objectId: number;
  designation: string;
  trackCount: number;
  lastSeen: Instant;
  /** The observers' designations of its tracks. */
  labels: string[];
  /** `doubtful`: it may be a known object, but none of them is sure enough to give it a name. */
  standing: 'named' | 'doubtful' | 'uncorrelated';
  /** The likeliest first. */
  candidates: Identification[];
}

export interface Identities {
  knownObjects: number;
  /** Of the element sets' epochs; null while there are none, and then there are no rows. */
  span: { start: Instant; end: Instant } | null;
  warning?: string | undefined;
  rows: IdentityRow[];
}
