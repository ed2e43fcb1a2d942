// How to ask the catalogue for part of a table. An absent field does not filter.
import type { TrackStatus } from '../inference/types';
import type { Band, LinkState, ObjectStatus } from './records';

export interface Paging {
  /** Default 0. */
  offset?: number;
  /** Default 100. */
  limit?: number;
}

export interface Sorted<Key> extends Paging {
  sort?: Key;
  descending?: boolean;
}

export interface LinkFilter {
  state?: LinkState;
  band?: Band;
  minProbability?: number;
  maxProbability?: number;
  /** Part of either track's name or label. */
  search?: string;
  /** Links that touch one of these tracks, or a track of one of these objects. */
  trackIds?: number[];
  objectIds?: number[];
  /** Keeps what the review queue holds: neighbours in time, and every decided link. */
  neighbours?: boolean;
}

export const LINK_SORTS = ['settles', 'probability', 'bayesFactor', 'time', 'gap', 'name'] as const;
export type LinkQuery = LinkFilter & Sorted<(typeof LINK_SORTS)[number]>;

export interface ObjectFilter {
  /** Part of a designation, name, tag or note, or of a track's name or label. */
  search?: string;
  status?: ObjectStatus;
  tag?: string;
  family?: string;
  minTracks?: number;
  maxTracks?: number;
  minProbability?: number;
  maxProbability?: number;
  objectIds?: number[];
}

export const OBJECT_SORTS = [
  'id',
  'name',
  'status',
  'probability',
  'tracks',
  'firstSeen',
  'lastSeen',
  'a',
  'e',
  'i',
  'longitude',
  'drift',
  'rms',
  'family',
] as const;
export type ObjectQuery = ObjectFilter & Sorted<(typeof OBJECT_SORTS)[number]>;

export interface TrackFilter {
  /** Part of a name or label. */
  search?: string;
  site?: string;
  status?: TrackStatus;
  trackIds?: number[];
  objectIds?: number[];
}

export const TRACK_SORTS = ['time', 'name', 'site', 'points', 'ra', 'dec', 'object'] as const;
export type TrackQuery = TrackFilter & Sorted<(typeof TRACK_SORTS)[number]>;
