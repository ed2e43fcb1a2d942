// Reading links: the review queue, the table of all links, and the links of one track.
import type { Link } from '../inference/types';
import { IN_LIST, list, type Catalog } from './catalog';
import { anyLike, Conditions, direction, mapPage, searchPattern, selectPage } from './paging';
import type { LinkFilter, LinkQuery } from './queries';
import type { Band, LinkRow, LinkState, Page, Pair, QueueCounts } from './records';

/** Links this close to 0 or 1 seldom deserve a look. */
export const SURE = 0.99;

const BAND = `CASE WHEN l.probability >= ${SURE} THEN 'likely'
  WHEN l.probability <= ${(1 - SURE).toFixed(2)} THEN 'unlikely' ELSE 'uncertain' END`;
const STATE = "coalesce(d.verdict, 'open')";

const COLUMNS = `l.a, l.b, ta.name AS nameA, tb.name AS nameB,
  (SELECT object_id FROM memberships WHERE track_id = l.a) AS objectA,
  (SELECT object_id FROM memberships WHERE track_id = l.b) AS objectB,
  ta.start_time AS time, tb.start_time - ta.start_time AS gapS, l.probability, l.error,
  l.ln_bayes_factor AS lnBayesFactor, l.settles_bits AS settlesBits, l.converged, ${STATE} AS state,
  coalesce(d.note, '') AS note`;

const DECIDED = 'links l LEFT JOIN decisions d ON d.a = l.a AND d.b = l.b';
const FROM = `${DECIDED} CROSS JOIN tracks ta ON ta.id = l.a CROSS JOIN tracks tb ON tb.id = l.b`;

const SORTS = {
  settles: 'l.settles_bits',
  probability: 'l.probability',
  bayesFactor: 'l.ln_bayes_factor',
  time: 'ta.start_time',
  gap: 'gapS',
  name: 'ta.name',
};

type StoredLink = Omit<LinkRow, 'converged'> & { converged: number };
const toLinkRow = (row: StoredLink): LinkRow => ({ ...row, converged: row.converged !== 0 });

const eitherEnd = (test: string): string => `l.a ${test} OR l.b ${test}`;

function conditions(filter: LinkFilter): Conditions {
  return new Conditions(...(filter.neighbours ? ['l.queued'] : []))
    .and(`${STATE} = ?`, filter.state)
    .and(`${BAND} = ?`, filter.band)
    .and('l.probability >= ?', filter.minProbability)
    .and('l.probability <= ?', filter.maxProbability)
    .and(
      eitherEnd(`IN (SELECT id FROM tracks WHERE ${anyLike('name', 'label')})`),
      searchPattern(filter.search),
    )
    .and(eitherEnd(IN_LIST), filter.trackIds)
    .and(eitherEnd(`IN (SELECT track_id FROM memberships WHERE object_id ${IN_LIST})`), filter.objectIds);
}

/** By default, those that would settle most come first. */
export function listLinks(catalog: Catalog, query: LinkQuery): Page<LinkRow> {
  const { sort = 'settles', descending = sort === 'settles' } = query;
  const orderBy = `${SORTS[sort]} ${direction(descending)}, l.a, l.b`;
  const select = { columns: COLUMNS, from: FROM, countFrom: DECIDED, where: conditions(query), orderBy };
  return mapPage(selectPage<StoredLink>(catalog, select, query), toLinkRow);
}

export function queueCounts(catalog: Catalog, filter: LinkFilter = {}): QueueCounts {
  const where = conditions({ ...filter, neighbours: true, state: undefined, band: undefined });
  const tally = `count(*) AS "all", count(*) FILTER (WHERE ${BAND} = 'likely') AS likely,
    count(*) FILTER (WHERE ${BAND} = 'unlikely') AS unlikely`;
  type Tally = Record<Exclude<Band, 'uncertain'> | 'all', number>;
  // Open links are counted by subtraction, which spares a look-up of a decision for each of them.
  const [every] = catalog.sql<Tally>(`SELECT ${tally} FROM links l WHERE ${where.text}`).all(...where.values);
  const decided = catalog
    .sql<Tally & { state: LinkState }>(
      `SELECT d.verdict AS state, ${tally} FROM decisions d CROSS JOIN links l ON d.a = l.a AND d.b = l.b
       WHERE ${where.text} GROUP BY d.verdict`,
    )
    .all(...where.values);
  const of = (state: LinkState): QueueCounts[LinkState] => {
    const count = (band: keyof Tally): number =>
      state === 'open'
        ? decided.reduce((left, each) => left - each[band], every[band])
        : (decided.find((each) => each.state === state)?.[band] ?? 0);
    const [all, likely, unlikely] = [count('all'), count('likely'), count('unlikely')];
    return { all, likely, unlikely, uncertain: all - likely - unlikely };
  };
  return { open: of('open'), deferred: of('deferred'), accepted: of('accepted'), rejected: of('rejected') };
}

export function findLink(catalog: Catalog, { a, b }: Pair): LinkRow | undefined {
  const row = catalog.sql<StoredLink>(`SELECT ${COLUMNS} FROM ${FROM} WHERE l.a = ? AND l.b = ?`).get(a, b);
  return row && toLinkRow(row);
}

/** 0 where no link is stored. */
export const linkProbability = (catalog: Catalog, { a, b }: Pair): number =>
  catalog.count('SELECT probability FROM links WHERE a = ? AND b = ?', a, b);

/** The links from a track to later ones, or to it from earlier ones; the most probable first. */
export function linksOf(
  catalog: Catalog,
  trackId: number,
  side: 'earlier' | 'later',
): { link: LinkRow; other: number; adjacentProbability: number }[] {
  return catalog
    .sql<StoredLink & { adjacentProbability: number }>(
      `SELECT ${COLUMNS}, l.adjacent_probability AS adjacentProbability FROM ${FROM}
       WHERE ${side === 'later' ? 'l.a' : 'l.b'} = ? ORDER BY l.probability DESC, l.a, l.b`,
    )
    .all(trackId)
    .map(({ adjacentProbability, ...row }) => ({
      link: toLinkRow(row),
      other: side === 'later' ? row.b : row.a,
      adjacentProbability,
    }));
}

const SELECT_LINKS = `SELECT a, b, probability, error, adjacent_probability AS adjacentProbability,
  ln_bayes_factor AS lnBayesFactor FROM links`;

/** Every link, by catalogue key, in the linker's own form. */
export function loadLinks(catalog: Catalog, smallestProbability: number): Link[] {
  return catalog.sql<Link>(`${SELECT_LINKS} WHERE probability >= ?`).all(smallestProbability);
}

/** Likewise, those with both ends among these tracks. */
export function linksAmong(catalog: Catalog, trackIds: Iterable<number>): Link[] {
  const ids = list(trackIds);
  return catalog.sql<Link>(`${SELECT_LINKS} WHERE a ${IN_LIST} AND +b ${IN_LIST}`).all(ids, ids);
}

/** The median standard error of the log odds of the uncertain links that leave these tracks; 0 if there are none. */
export function relativeLinkError(catalog: Catalog, trackIds: Iterable<number>): number {
  const errors = catalog.column<number>(
    `SELECT l.error / (l.probability * (1 - l.probability)) FROM links l
     WHERE l.a ${IN_LIST} AND ${BAND} = 'uncertain' ORDER BY 1`,
    list(trackIds),
  );
  return errors[errors.length >> 1] ?? 0;
}
