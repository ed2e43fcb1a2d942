// Groups of tracks to be fitted, and their fits, packed so that a batch crosses threads as one array.
import { DIM } from '../../matrix';
import type { Start } from '../../orbit/fitting/record';
import type { FitResult } from '../../orbit/weigh';

export interface Proposal {
  /** Ascending. */
  tracks: readonly number[];
  /** With none, the orbit is searched for from nothing. */
  starts: readonly Start[];
}

const START = 2 + DIM;

export function packProposals(proposals: readonly Proposal[]): Float64Array {
  const size = proposals.reduce(
    (total, each) => total + 2 + each.tracks.length + START * each.starts.length,
    0,
  );
  const packed = new Float64Array(size);
  let at = 0;
  for (const { tracks, starts } of proposals) {
    packed[at++] = tracks.length;
    packed[at++] = starts.length;
    for (const track of tracks) packed[at++] = track;
    for (const { shape, epoch, x } of starts) {
      packed[at++] = shape;
      packed[at++] = epoch;
      for (let i = 0; i < DIM; i++) packed[at++] = x[i];
    }
  }
  return packed;
}

/** The starts are views into `packed`. */
export function unpackProposals(packed: Float64Array): Proposal[] {
  const proposals: Proposal[] = [];
  for (let at = 0; at < packed.length;) {
    const tracks: number[] = [];
    const starts: Start[] = [];
    const [trackCount, startCount] = [packed[at], packed[at + 1]];
    for (at += 2; tracks.length < trackCount; at++) tracks.push(packed[at] | 0);
    for (; starts.length < startCount; at += START) {
      starts.push({ shape: packed[at] | 0, epoch: packed[at + 1], x: packed.subarray(at + 2, at + START) });
    }
    proposals.push({ tracks, starts });
  }
  return proposals;
}

export function packResults(results: readonly FitResult[]): Float64Array {
  const packed = new Float64Array(
    results.reduce((total, each) => total + 1 + (typeof each === 'string' ? 0 : each.length), 0),
  );
  let at = 0;
  for (const result of results) {
    packed[at++] = typeof result !== 'string' ? result.length : result === 'failed' ? -1 : 0;
    if (typeof result === 'string') continue;
    packed.set(result, at);
    at += result.length;
  }
  return packed;
}

export function unpackResults(packed: Float64Array): FitResult[] {
  const results: FitResult[] = [];
  for (let at = 0; at < packed.length;) {
    const length = packed[at++];
    results.push(length > 0 ? packed.slice(at, (at += length)) : length < 0 ? 'failed' : 'no-fit');
  }
  return results;
}
