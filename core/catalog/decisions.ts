// The decisions in force. Those about a withdrawn track lie dormant, and are not read.
import { IN_LIST, list, now, type Catalog } from './catalog';
import type { RowWriter } from './journal';
import type { Decision, Pair, Verdict } from './records';
import { currentRunId } from './runs';

const FROM = `decisions d CROSS JOIN tracks ta ON ta.id = d.a AND ta.live
  CROSS JOIN tracks tb ON tb.id = d.b AND tb.live`;

const SELECT = `SELECT d.a, d.b, ta.name AS nameA, tb.name AS nameB, d.verdict, d.note, d.analyst,
  d.decided_at AS decidedAt, d.run_id AS runId FROM ${FROM}`;

export type Ruling = Pair & { verdict: Verdict };

export const pairKey = ({ a, b }: Pair): string => `${a},${b}`;

export function findDecision(catalog: Catalog, { a, b }: Pair): Decision | undefined {
  return catalog.sql<Decision>(`${SELECT} WHERE d.a = ? AND d.b = ?`).get(a, b);
}

// These two are asked thousands of times in one edit, so their text is made once.
const VERDICT_ON = `SELECT d.verdict FROM ${FROM} WHERE d.a = ? AND d.b = ?`;
const RULINGS_ON = ['a', 'b']
  .map((end) => `SELECT d.a, d.b, d.verdict FROM ${FROM} WHERE d.${end} ${IN_LIST}`)
  .join(' UNION ');

export function verdictOn(catalog: Catalog, { a, b }: Pair): Verdict | undefined {
  return catalog.column<Verdict>(VERDICT_ON, a, b)[0];
}

/** Those with an end among these tracks. */
export function rulingsOn(catalog: Catalog, trackIds: Iterable<number>): Ruling[] {
  const ids = list(trackIds);
  return catalog.sql<Ruling>(RULINGS_ON).all(ids, ids);
}

export function listDecisions(catalog: Catalog): Decision[] {
  return catalog.sql<Decision>(`${SELECT} ORDER BY d.decided_at, d.a, d.b`).all();
}

/** Those with both ends among `tracks`, or all of them. */
export function rulingsAmong(catalog: Catalog, tracks?: ReadonlySet<number>): Ruling[] {
  const select = `SELECT d.a, d.b, d.verdict FROM ${FROM}`;
  if (!tracks) return catalog.sql<Ruling>(`${select} ORDER BY d.a, d.b`).all();
  return catalog
    .sql<Ruling>(`${select} WHERE d.a ${IN_LIST} ORDER BY d.a, d.b`)
    .all(list(tracks))
    .filter(({ b }) => tracks.has(b));
}

export function putDecision(catalog: Catalog, writer: RowWriter, ruling: Ruling & { note: string }): void {
  writer.put('decisions', [ruling.a, ruling.b], {
    verdict: ruling.verdict,
    note: ruling.note,
    analyst: catalog.analyst,
    decided_at: now(),
    run_id: currentRunId(catalog),
  });
}
