// A table of observations, with one row for each point or for each streak.
import type { Aberration } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { unguard } from '../csv-writer';
import type { Draft, Owner, Point } from '../draft';
import { Fault, quote } from '../errors';
import { firstOf } from '../text';
import { COLUMN_ROLES } from '../types';
import { isMissing, toNumber } from '../values/numbers';
import { readTimeErrorS } from '../values/times';
import { angleReader, checkRadians, errorReader } from './angle-columns';
import { findLayout, squash, type FoundColumn, type Layout } from './columns';
import { declaredFrame, dropTrackSpans, takeDeclaredScale } from './declarations';
import { COMMENTED_ROWS } from './delimited';
import { exposureReader, secondsPerUnit } from './exposures';
import { checkWidth, type Table } from './table';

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
      { option: 'columns' },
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

function refuseCoarseTimes({ time, date, start, middle, end }: Layout, table: Table): void {
  const coarse = [time, date, start, middle, end].find(
    (column) => column && table.columns[column.index].singlePrecision,
  );
  if (!coarse) return;
  throw new Fault(
    `Column ${quote(coarse.name)} holds 32-bit numbers, which round an MJD to more than five minutes.`,
    'Write the times again from their source, as text or 64-bit numbers.',
  );
}

function readAberration(text: string): Aberration | undefined {
  const word = text.toLowerCase();
  if (word === 'astrometric' || word === 'removed') return word;
  if (!word) return undefined;
  throw new Fault(`The aberration ${quote(text)} is not known.`, 'Write astrometric or removed.');
}

function readOwner(cells: readonly string[], layout: Layout): Owner {
  const text = (column: FoundColumn | undefined): string => (column ? unguard(cells[column.index]) : '');
  const id = text(layout.track);
  if (layout.track && !id) throw new Fault('The track identifier is missing.', 'Fill it in on every row.');
  const label = text(layout.label);
  return {
    site: text(layout.site),
    id: id || undefined,
    label: isMissing(label) ? undefined : label,
    aberration: readAberration(text(layout.aberration)),
  };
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

  if (
    table.columns.some(({ name }) => squash(name) === 'radiusdeg') &&
    !layout.track &&
    layout.start &&
    !options.columns
  ) {
    throw new Fault('The table lists pointings, not measurements.', 'Give it as the visits (--visits FILE).');
  }
  const ends = positionColumns(layout, table);
  refuseCoarseTimes(layout, table);
  const frame = declaredFrame(ends[0][0], table, draft);
  takeDeclaredScale(layout, table);
  const { start, middle, end } = options.columns ?? {};
  if (ends.length === 1 && !start && !middle && !end) dropTrackSpans(layout, table);
  if (!options.angleUnit) checkRadians(ends.flat());
  const angles = ends.map(([ra, dec]) => [
    angleReader(ra, 'ra', table, draft),
    angleReader(dec, 'dec', table, draft),
  ]);
  const [sigma, sigmaRa, sigmaDec] = [layout.sigma, layout.sigmaRa, layout.sigmaDec].map(
    (column) => column && errorReader(column, table, draft),
  );
  describeColumns(layout, table, draft);
  const readExposure = exposureReader(layout, ends.length === 2, table, draft);
  const { sigmaTime } = layout;
  const timeErrorUnitS = sigmaTime && secondsPerUnit(sigmaTime);
  draft.fact('Rows', ends.length === 2 ? 'one for each streak' : 'one for each point');

  for (const row of table.rows) {
    const { line, cells } = row;
    draft.attempt(line, () => {
      checkWidth(row, table.columns.length);
      const { start, end } = readExposure(cells);
      const both = sigma?.(cells) ?? NaN;
      const magnitude = layout.magnitude ? toNumber(cells[layout.magnitude.index]) : undefined;
      const sigmaTimeS = sigmaTime && readTimeErrorS(cells[sigmaTime.index], timeErrorUnitS);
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
      draft.add(
        readOwner(cells, layout),
        ends.length === 2 ? [point(0, start), point(1, end)] : point(0, (start + end) / 2),
      );
    });
  }
  for (const [name, value] of Object.entries(table.facts)) draft.fact(name, value);
  if (COMMENTED_ROWS in table.facts) {
    draft.notes.add(
      `Rows that start with # are comments, and are left out: ${table.facts[COMMENTED_ROWS]} of them.`,
    );
  }
}
