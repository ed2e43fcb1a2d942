// Site lists: our own CSV, the Minor Planet Center's ObsCodes, and sattools' sites.txt.
import type { Site } from '../astro/records';
import { siteFromParallax } from './built-in-sites';
import { unguard, writeCsv } from './csv-writer';
import { Fault, inFile, onLine, quote } from './errors';
import { squash } from './tables/columns';
import { readNamedColumns } from './tables/named-columns';
import { checkWidth } from './tables/table';
import { decodeText, firstOf, linesOf } from './text';
import type { ListedSite, SourceFile } from './types';
import { checkedLatitude, checkedLongitude, readAngleDeg } from './values/angles';
import { readNumber } from './values/numbers';

const HEADER = ['site', 'lat_deg', 'lon_deg', 'height_m'];
const COLUMNS = {
  site: /^(?:(?:site|station|sensor|observatory)(?:id|code)?|code|id|obscode)$/,
  latitude: /^lat(?:itude)?(?:n|north)?(?:deg|degrees)?(?:n|north)?$/,
  longitude: /^(?:east)?lon(?:g|gitude)?(?:e|east)?(?:deg|degrees)?(?:e|east)?$/,
  height: /^(?:height|h|alt|altitude|elev|elevation)(?:m|metres|meters|km)?$/,
  name: /^(?:site)?name$/,
};
const OBSCODE_LINE = /^[0-9A-Z]\d\d [ \d]{2}\d\.[\d ]{5}[01]\.[\d ]{6}[+-][01]\./;
const SATTOOLS_LINE = /^(\d{4})\s+[A-Za-z]\S?\s+(\S+)\s+(\S+)\s+(\S+)\s*(.*)$/;

/** Refuses a place that is not on the ground, and brings the longitude into (−180°, 180°]. */
export function checkedSite<S extends Site>(site: S): S {
  if (!site.code) throw new Fault('The site code is missing.', 'Fill it in.');
  checkedLatitude(site.latDeg, 'latitude');
  checkedLongitude(site.lonDeg, 'longitude');
  if (!(site.heightM >= -500 && site.heightM <= 9000)) {
    throw new Fault(`The height ${site.heightM} m is out of range.`, 'It must lie between -500 and 9,000 m.');
  }
  return site.lonDeg > 180 ? { ...site, lonDeg: Number((site.lonDeg - 360).toFixed(9)) } : site;
}

/** A hemisphere's letter may stand in place of the sign. */
function readCoordinate(text: string, what: string, letters: 'NS' | 'EW'): number {
  const match = new RegExp(`^([^+-]*?) ?([${letters}])$`).exec(text);
  if (!match) return readAngleDeg(text, what, 'deg');
  return readAngleDeg(match[1], what, 'deg') * (match[2] === letters[0] ? 1 : -1);
}

/** With a thousands mark, or in km, 2684 m looks like this. Taken for 2.684 m it would shift GEO by up to 15″. */
const AMBIGUOUS_METRES = /^[1-9][.,]\d{3}$/;

function readHeightM(text: string, unit: 'm' | 'km'): number {
  const digits = text.replace(new RegExp(` ?${unit}$`), '');
  if (unit === 'km') return 1000 * readNumber(digits, 'height');
  if (!AMBIGUOUS_METRES.test(digits)) return readNumber(digits, 'height');
  const [thousands, few] = [digits.replace(/[.,]/, ''), digits.replace(',', '.')];
  throw new Fault(
    `The height ${quote(text)} could be ${thousands} m or ${few} m.`,
    `Write it as ${thousands}, or as ${few}0.`,
  );
}

function readSiteTable(text: string): ListedSite[] {
  const { table, index } = readNamedColumns(text, COLUMNS, {
    keys: ['latitude', 'longitude', 'height'],
    example: HEADER.join(','),
  });
  const { name: heightName, unit: heightUnit = '' } = table.columns[index.height];
  const unit = squash(heightName + heightUnit).endsWith('km') ? 'km' : 'm';
  const sites = new Map<string, ListedSite>();
  for (const row of table.rows) {
    onLine(row.line, () => {
      checkWidth(row, table.columns.length);
      const name = unguard(row.cells[index.name] ?? '');
      const site = checkedSite({
        code: index.site < 0 ? name : unguard(row.cells[index.site]),
        ...(name && { name }),
        latDeg: readCoordinate(row.cells[index.latitude], 'latitude', 'NS'),
        lonDeg: readCoordinate(row.cells[index.longitude], 'longitude', 'EW'),
        heightM: readHeightM(row.cells[index.height], unit),
      });
      if (JSON.stringify(sites.get(site.code) ?? site) !== JSON.stringify(site)) {
        throw new Fault(`Site ${quote(site.code)} is listed twice, differently.`, 'Keep one of the rows.');
      }
      sites.set(site.code, site);
    });
  }
  return [...sites.values()];
}

/** Spacecraft, roving observers and the geocentre have no place on the ground, and are passed over. */
function readObsCodes(text: string): ListedSite[] {
  const sites: ListedSite[] = [];
  for (const { line, text: entry } of linesOf(text)) {
    if (!OBSCODE_LINE.test(entry)) continue;
    const field = (from: number, to: number): number =>
      onLine(line, () => readNumber(entry.slice(from, to).trim(), 'coordinate'));
    const name = entry.slice(30).trim().replaceAll('&amp;', '&');
    const site = siteFromParallax(entry.slice(0, 3), name, [field(4, 13), field(13, 21), field(21, 30)]);
    // The oldest entries have three decimals, which leaves their heights uncertain by kilometres.
    if (Math.abs(site.heightM) < 30_000) sites.push(site);
  }
  return sites;
}

function readSattools(text: string): ListedSite[] {
  const entries = [...linesOf(text)].filter((each) => !each.text.startsWith('#'));
  return entries.map(({ line, text: entry }) =>
    onLine(line, () => {
      const match = SATTOOLS_LINE.exec(entry);
      if (!match)
        throw new Fault(
          'This is not a line of a sattools site list.',
          'Give number, initials, latitude, longitude and height.',
        );
      const [, code, lat, lon, height, name] = match;
      return checkedSite<ListedSite>({
        code,
        ...(name && { name }),
        scheme: 'cospar',
        latDeg: readNumber(lat, 'latitude'),
        lonDeg: readNumber(lon, 'longitude'),
        heightM: readNumber(height, 'height'),
      });
    }),
  );
}

export function readSites(file: SourceFile): ListedSite[] {
  return inFile(file.name, () => {
    const { text } = decodeText(file.bytes);
    const head = firstOf(linesOf(text), 50).map((each) => each.text);
    let read = readSiteTable;
    if (head.some((line) => OBSCODE_LINE.test(line))) read = readObsCodes;
    else if (SATTOOLS_LINE.test(head.find((line) => !line.startsWith('#')) ?? '')) read = readSattools;
    const sites = read(text);
    if (sites.length === 0) throw new Fault('The file lists no site.', 'Add a row for each site.');
    return sites;
  });
}

export function writeSitesCsv(sites: readonly Site[]): string {
  return writeCsv(
    HEADER,
    sites.map(({ code, latDeg, lonDeg, heightM }) => [
      code,
      latDeg,
      lonDeg,
      AMBIGUOUS_METRES.test(String(heightM)) ? heightM.toFixed(4) : heightM,
    ]),
  );
}
