// Decisions on single links, and the check that any set of decisions can stand with the earlier ones.
import type { Catalog } from '../../catalog/catalog';
import { findDecision, pairKey, putDecision, type Ruling } from '../../catalog/decisions';
import type { RowWriter } from '../../catalog/journal';
import type { Decision, Pair, TrackRow, Verdict } from '../../catalog/records';
import { trackRows } from '../../catalog/tracks';
import { DecisionGraph } from './decision-graph';
import { edit } from './edits';
import type { EditOutcome } from '../records';
import { inWords, Refused } from './refusal';

export interface Why {
  note?: string;
  /** Withdraws the earlier decisions that are in the way, instead of refusing. */
  replace?: boolean;
}

/** In time order. Throws unless a run has seen them all. */
export function linkedTrackRows(catalog: Catalog, trackIds: Iterable<number>): TrackRow[] {
  const rows = trackRows(catalog, trackIds);
  const unseen = rows.find(({ objectId }) => objectId === null);
  if (unseen) throw catalog.refuse(`No run has seen track ${unseen.name} yet.`, 'Link the tracks first.');
  return rows;
}

export function pairRows(catalog: Catalog, { a, b }: Pair): [TrackRow, TrackRow] {
  if (a === b) throw catalog.refuse('A track cannot be linked with itself.', 'Choose two tracks.');
  const [first, second] = linkedTrackRows(catalog, [a, b]);
  return [first, second];
}

function contradiction(conflicts: Decision[]): Refused {
  const each = conflicts.map(
    ({ nameA, nameB, verdict, analyst, decidedAt }) =>
      `${nameA} – ${nameB} was ${verdict} (${analyst}, ${decidedAt.slice(0, 10)})`,
  );
  const earlier = conflicts.length > 1 ? 'earlier decisions' : 'an earlier decision';
  return new Refused('contradiction', `This contradicts ${earlier}: ${inWords(each, 4)}.`, conflicts);
}

/** Stores rulings that agree among themselves, inside an edit. */
export function rule(catalog: Catalog, writer: RowWriter, request: Why & { rulings: Ruling[] }): void {
  const graph = new DecisionGraph(catalog, request.rulings);
  const verdicts = request.rulings.map((ruling) => graph.get(ruling)?.verdict);
  const overruled = new Map<string, Decision>();
  const overrule = (pair: Pair): void => {
    const decision = findDecision(catalog, pair);
    if (decision) overruled.set(pairKey(pair), decision);
    graph.delete(pair);
  };
  const decidedAt = (pair: Pair): string => findDecision(catalog, pair)?.decidedAt ?? '';

  // Opposite verdicts on the very same pairs go first, as that may break every longer chain too.
  for (const ruling of request.rulings) {
    const earlier = graph.get(ruling)?.verdict;
    if (earlier && earlier !== 'deferred' && earlier !== ruling.verdict) overrule(ruling);
  }
  for (const ruling of request.rulings) {
    for (let found = graph.conflicts(ruling); found.length > 0; found = graph.conflicts(ruling)) {
      // A chain of acceptances is cut at its newest link; a refusal names the whole chain.
      const newest = found.reduce((x, y) => (decidedAt(y) > decidedAt(x) ? y : x));
      (ruling.verdict === 'rejected' && request.replace ? [newest] : found).forEach(overrule);
    }
    graph.set(ruling);
  }
  if (overruled.size > 0 && !request.replace) throw contradiction([...overruled.values()]);

  for (const [index, ruling] of request.rulings.entries()) {
    overruled.delete(pairKey(ruling));
    const earlier = verdicts[index];
    if (earlier === ruling.verdict) continue;
    const kept = earlier === 'deferred' ? findDecision(catalog, ruling)?.note : '';
    putDecision(catalog, writer, { ...ruling, note: request.note || kept || '' });
  }
  for (const { a, b } of overruled.values()) writer.remove('decisions', [a, b]);
}

const WORDS = {
  accepted: ['accept', 'Accepted'],
  rejected: ['reject', 'Rejected'],
  deferred: ['defer', 'Deferred'],
  open: ['reopen', 'Reopened'],
} as const;

export function decide(catalog: Catalog, request: Pair & Why & { verdict: Verdict | 'open' }): EditOutcome {
  return edit(catalog, (writer) => {
    const { verdict, note } = request;
    const [first, second] = pairRows(catalog, request);
    const pair = { a: first.id, b: second.id };
    if (verdict === 'open') {
      writer.remove('decisions', [pair.a, pair.b]);
    } else {
      rule(catalog, writer, { ...request, rulings: [{ ...pair, verdict }] });
      if (note) writer.put('decisions', [pair.a, pair.b], { note });
    }
    const [kind, did] = WORDS[verdict];
    return { kind, summary: `${did} ${first.name} – ${second.name}`, note, pair };
  });
}

/** A note on an open link defers it, since a note belongs to a decision. */
export function annotate(catalog: Catalog, request: Pair & { note: string }): EditOutcome {
  return edit(catalog, (writer) => {
    const { note } = request;
    const [first, second] = pairRows(catalog, request);
    const pair = { a: first.id, b: second.id };
    if (findDecision(catalog, pair)) writer.put('decisions', [pair.a, pair.b], { note });
    else if (note) putDecision(catalog, writer, { ...pair, verdict: 'deferred', note });
    return { kind: 'note', summary: `Noted ${first.name} – ${second.name}`, note, pair };
  });
}
