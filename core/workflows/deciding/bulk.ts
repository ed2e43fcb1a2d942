// One verdict for every undecided link of a filtered view.
import type { Catalog } from '../../catalog/catalog';
import { hypothesesOf } from '../../catalog/hypotheses';
import { listLinks } from '../../catalog/links';
import type { LinkFilter } from '../../catalog/queries';
import type { LinkRow } from '../../catalog/records';
import { counted } from '../../formats/errors';
import { rule } from './decide';
import { DecisionGraph } from './decision-graph';
import { edit } from './edits';
import type { BulkPreview, EditOutcome } from '../records';

const SAMPLE_ROWS = 20;

export interface BulkRequest {
  filter: LinkFilter;
  verdict: 'accepted' | 'rejected';
  note?: string;
}

/** Links are taken from the likeliest down, so of two rivals the likelier is accepted. */
function plan(catalog: Catalog, { filter, verdict }: BulkRequest): { links: LinkRow[]; skipped: number } {
  const undecided = listLinks(catalog, {
    ...filter,
    neighbours: true,
    sort: 'probability',
    descending: true,
    limit: Infinity,
  }).rows.filter(({ state }) => state === 'open' || state === 'deferred');
  const graph = new DecisionGraph(catalog, undecided);
  const canBeOneObject = ({ a, b }: LinkRow): boolean => {
    const joined = [...graph.chainsFrom(a).keys(), ...graph.chainsFrom(b).keys()];
    return hypothesesOf(catalog, a).some(({ tracks }) => joined.every((track) => tracks.includes(track)));
  };
  const links = undecided.filter((link) => {
    const ruling = { a: link.a, b: link.b, verdict };
    if (graph.conflicts(ruling).length > 0 || (verdict === 'accepted' && !canBeOneObject(link))) return false;
    graph.set(ruling);
    return true;
  });
  return { links, skipped: undecided.length - links.length };
}

export function previewBulk(catalog: Catalog, request: BulkRequest): BulkPreview {
  const { links, skipped } = catalog.read(() => plan(catalog, request));
  const expectedTrue = links.reduce((sum, { probability }) => sum + probability, 0);
  const accepting = request.verdict === 'accepted';
  return {
    count: links.length,
    // The decisions that are likeliest to be wrong are the ones worth a look.
    sample: (accepting ? links.toReversed() : links).slice(0, SAMPLE_ROWS),
    skipped,
    lowestProbability: links.at(-1)?.probability ?? null,
    highestProbability: links.at(0)?.probability ?? null,
    expectedWrong: accepting ? links.length - expectedTrue : expectedTrue,
  };
}

export function decideBulk(catalog: Catalog, request: BulkRequest): EditOutcome {
  return edit(catalog, (writer) => {
    const { verdict, note } = request;
    const rulings = plan(catalog, request).links.map(({ a, b }) => ({ a, b, verdict }));
    rule(catalog, writer, { rulings, note });
    const links = counted(rulings.length, 'link');
    return verdict === 'accepted'
      ? { kind: 'accept', summary: `Accepted ${links}`, note }
      : { kind: 'reject', summary: `Rejected ${links}`, note };
  });
}
