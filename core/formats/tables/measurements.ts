// A table of observations, with one row for each point or for each streak.
import type { Aberration } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { unguard } from '../csv-writer';
import type { Draft, Owner, Point } from '../draft';
import { Fault, quote } from '../errors';
import { firstOf } from '../text';
import { COLUMN_ROLES, type ReadOptions } from '../types';
import { isMissing, toNumber } from '../values/numbers';
import { timeErrorReader } from './time-errors';
import { angleReader, checkRadians, errorReader } from './angle-columns';
import {
  findLayout,
  headerScore,
  isFieldCentre,
  recognise,
  squash,
  type FoundColumn,
  type Layout,
} from './columns';
import type { Wanted } from './containers';
import { declaredFrame, dropTrackSpans, isDeclaration, takeDeclaredScale } from './declarations';
import { COMMENTED_ROWS } from './delimited';
import { exposureReader, type RowKind } from './exposures';
import { listsPointings } from './pointings';
import { checkRivals } from './rivals';
import { checkWidth, type Table } from './table';
import { trailReader } from './trails';

export function wantedColumns(chosen: ReadOptions['columns'] = {}): Wanted {
  const named = Object.values(chosen);
  return {
    score: headerScore(chosen),
    column: (column) =>
      named.includes(column.name) || isDeclaration(column.name) || recognise(column) !== undefined,
  };
}

function describeColumns(layout: Layout, table: Table, draft: Draft): void {
  draft.understood.columns = table.columns.map(({ name }, index) => {
    const role = COLUMN_ROLES.find((each) => layout[each]?.index === index);
    const unit = role && layout[role]?.unit;
    return { name, ...(role && { role }), ...(unit && { unit }) };
  });
}

/** A column named only `id` is as often the number of a row as that of a track. */
function numbersRows(column: FoundColumn, table: Table): boolean {
  const ids = firstOf(table.rows, 5000).map(({ cells }) => cells[column.index]);
  return squash(column.name) === 'id' && new Set(ids).size === ids.length;
}

/** The columns of the one position, or of both ends. */
function positionColumns(layout: Layout, table: Table): [FoundColumn, FoundColumn][] {
  const { ra, dec, ra1, dec1, ra2, dec2 } = layout;
  const ends: [FoundColumn, FoundColumn][] = [];
  if (ra1 && dec1 && ra2 && dec2) {
    ends.push([ra1, dec1], [ra2, dec2]);
    delete layout.ra;
    delete layout.dec;
  } else if (ra && dec) ends.push([ra, dec]);
  const timed = layout.time ?? layout.date ?? layout.start ?? layout.middle ?? layout.end;
  if (ends.length === 0 || !timed) {
    const missing = [
      !timed && 'time',
      ends.length === 0 && !ra && 'right ascension',
      ends.length === 0 && !dec && 'declination',
    ];
    throw new Fault(
      `No column was recognised for ${missing.filter(Boolean).join(' or ')} in the header ${quote(table.columns.map(({ name }) => name).join(', '))}.`,
      'A table needs a header such as track_id,time,ra_deg,dec_deg,sigma_arcsec,site; or say which column is which.',
      { option: 'columns', barren: !timed && !ra && !dec },
    );
  }
  const minutes = table.columns.find(({ name }) => /^(?:ra|dec?)(?:m|mm|min)$/.test(squash(name)));
  if (
    minutes &&
    firstOf(table.rows, 20).every(({ cells }) => Number.isInteger(toNumber(cells[ends[0][0].index] ?? '')))
  ) {
    throw new Fault(
      `An angle is split over several columns, such as ${quote(minutes.name)}.`,
      'Join its parts in one column, as 12:20:44.2.',
    );
  }
  return ends;
}

function readAberration(text: string): Aberration | undefined {
  const word = text.toLowerCase();
  if (word === 'astrometric' || word === 'removed') return word;
  if (!word) return undefined;
  throw new Fault(`The aberration ${quote(text)} is not known.`, 'Write astrometric or removed.');
}

function readOwner(cells: readonly string[], layout: Layout, batch: string | undefined): Owner {
  const text = (column: FoundColumn | undefined): string => (column ? unguard(cells[column.index]) : '');
  const id = text(layout.track);
  if (layout.track && !id) throw new Fault('The track identifier is missing.', 'Fill it in on every row.');
  const label = text(layout.label);
  return {
    site: text(layout.site),
    id: id || undefined,
    label: isMissing(label) ? undefined : label,
    aberration: readAberration(text(layout.aberration)),
    batch,
  };
}

/** A catalogue number is never that of a row, and a streak is rightly a track of its own. */
function mayNameRows({ track, label }: Layout, kind: RowKind, { columns = {} }: ReadOptions): boolean {
  if (track) return kind === 'point' && !columns.track && !label;
  return label !== undefined && !columns.label && !/^(?:norad|sat|cospar)/.test(squash(label.name));
}

export function readMeasurements(table: Table, draft: Draft): void {
  const { options } = draft;
  draft.setFormat(table.format);
  draft.understood.signature = `Table: ${table.columns.map(({ name }) => name).join(',')}`;
  table.comments.forEach((text) => draft.comment(text));
  describeColumns({}, table, draft);
  const layout = findLayout(table.columns, options.columns);
  if (layout.track && !options.columns?.track && numbersRows(layout.track, table)) delete layout.track;
  describeColumns(layout, table, draft);

  if (!options.columns && listsPointings(table, layout)) {
    throw new Fault('The table lists pointings, not measurements.', 'Give it as the visits (--visits FILE).');
  }
  for (const axis of ['ra', 'dec'] as const)
    if (layout[axis] && !options.columns?.[axis] && isFieldCentre(layout[axis])) layout[axis] = undefined;
  const ends = positionColumns(layout, table);
  const frame = declaredFrame(ends[0][0], table, draft);
  takeDeclaredScale(layout, table, draft);
  const { start, middle, end } = options.columns ?? {};
  if (ends.length === 1 && !start && !middle && !end) dropTrackSpans(layout, table);
  const readTrail = trailReader(layout, table, draft);
  checkRivals(layout, table, draft);
  if (!options.angleUnit) checkRadians(ends.flat());
  const angles = ends.map(([ra, dec]) => [
    angleReader(ra, 'ra', table, draft),
    angleReader(dec, 'dec', table, draft),
  ]);
  const [sigma, sigmaRa, sigmaDec] = [layout.sigma, layout.sigmaRa, layout.sigmaDec].map(
    (column) => column && errorReader(column, table, draft),
  );
  describeColumns(layout, table, draft);
  const kind = ends.length === 2 ? 'ends' : readTrail ? 'centre' : 'point';
  const readExposure = exposureReader(layout, kind, table, draft);
  const readTimeError = layout.sigmaTime && timeErrorReader(layout.sigmaTime, table, draft);
  draft.fact('Rows', kind === 'point' ? 'one for each point' : 'one for each streak');
  draft.mayNameRows = mayNameRows(layout, kind, options);
  const batch = layout.label && squash(layout.label.name) === 'trksub' ? '' : undefined;

  for (const row of table.rows) {
    const { line, cells } = row;
    draft.attempt(line, () => {
      checkWidth(row, table.columns.length);
      const { start, end } = readExposure(cells);
      const both = sigma?.(cells) ?? NaN;
      const magnitude = layout.magnitude ? toNumber(cells[layout.magnitude.index]) : undefined;
      const sigmaTimeS = readTimeError?.(cells);
      const point = (which: number, time: Instant): Point => ({
        line,
        frame,
        time,
        raDeg: angles[which][0](cells),
        decDeg: angles[which][1](cells),
        sigmaRaArcsec: (sigmaRa?.(cells) ?? NaN) || both,
        sigmaDecArcsec: (sigmaDec?.(cells) ?? NaN) || both,
        magnitude,
        sigmaTimeS,
      });
      const owner = readOwner(cells, layout, batch);
      if (kind === 'ends') return draft.add(owner, [point(0, start), point(1, end)]);
      const centre = point(0, (start + end) / 2);
      draft.add(owner, readTrail?.(cells, centre, { start, end }) ?? centre);
    });
  }
  table.prose?.forEach((line) => draft.passOver(line));
  for (const [name, value] of Object.entries(table.facts)) draft.fact(name, value);
  if (COMMENTED_ROWS in table.facts) {
    draft.notes.add(
      `Rows that start with # are comments, and are left out: ${table.facts[COMMENTED_ROWS]} of them.`,
    );
  }
}
