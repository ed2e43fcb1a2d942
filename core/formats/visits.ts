// The telescope's pointings.
import type { Site, Visit } from '../astro/records';
import { formatIso } from '../astro/time';
import { unguard, writeCsv } from './csv-writer';
import { Fault, inFile, onLine, quote } from './errors';
import { findSite } from './site-lookup';
import { readNamedColumns } from './tables/named-columns';
import { checkWidth } from './tables/table';
import { decodeText } from './text';
import type { ReadContext, ReadOptions, SourceFile } from './types';
import { checkedLatitude, checkedLongitude, readAngleDeg } from './values/angles';
import { readBetween } from './values/numbers';
import { readStandardTime } from './values/times';

const HEADER = ['visit_id', 'start', 'end', 'ra_deg', 'dec_deg', 'radius_deg', 'site'];
const COLUMNS = {
  id: /^(?:visit(?:id)?|id)$/,
  start: /^start(?:time)?(?:utc)?$/,
  end: /^(?:end|stop)(?:time)?(?:utc)?$/,
  ra: /^radeg$/,
  dec: /^decdeg$/,
  radius: /^radiusdeg$/,
  site: /^site$/,
};

export function readVisits(
  file: SourceFile,
  options: Pick<ReadOptions, 'site'> = {},
  context: ReadContext = {},
): Visit[] {
  const sites = new Map<string, Site>();
  const siteOf = (code: string): Site => {
    if (!code) throw new Fault('The site is missing.', 'Say where the telescope stands.', { option: 'site' });
    const site = sites.get(code) ?? findSite(code, context.sites);
    if (!site)
      throw new Fault(`The site ${quote(code)} is unknown.`, 'Give its position in a site list.', {
        option: 'sites',
      });
    sites.set(code, site);
    return site;
  };
  return inFile(file.name, () => {
    const { table, index } = readNamedColumns(decodeText(file.bytes).text, COLUMNS, {
      keys: ['start', 'end', 'ra', 'dec', 'radius'],
      example: HEADER.join(','),
    });
    const rows = [...table.rows];
    if (rows.length === 0)
      throw new Fault('The file lists no pointing.', 'Add a row for each, or leave the file out.');
    return rows.map((row, position) =>
      onLine(row.line, () => {
        checkWidth(row, table.columns.length);
        const { cells } = row;
        const [start, end] = [index.start, index.end].map((at) =>
          readStandardTime(cells[at], 'UTC', context.leapSeconds),
        );
        if (end < start) throw new Fault('The visit ends before it starts.', 'Correct its times.');
        return {
          id: unguard(cells[index.id] ?? `V${position}`),
          start,
          end,
          raDeg: checkedLongitude(readAngleDeg(cells[index.ra], 'right ascension', 'deg')),
          decDeg: checkedLatitude(readAngleDeg(cells[index.dec], 'declination', 'deg')),
          radiusDeg: readBetween(cells[index.radius], 'radius', 0.001, 90),
          site: siteOf(unguard(cells[index.site] ?? '') || (options.site ?? '')),
        };
      }),
    );
  });
}

export function writeVisitsCsv(visits: readonly Visit[]): string {
  return writeCsv(
    HEADER,
    visits.map(({ id, start, end, raDeg, decDeg, radiusDeg, site }) => [
      id,
      formatIso(start),
      formatIso(end),
      raDeg.toFixed(5),
      decDeg.toFixed(5),
      radiusDeg,
      site.code,
    ]),
  );
}
