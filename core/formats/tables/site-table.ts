// A table of sites.
import type { Site } from '../../astro/records';
import { unguard } from '../csv-writer';
import type { Draft } from '../draft';
import { Fault, quote, unlessFault } from '../errors';
import type { Listed } from '../listing';
import { firstOf } from '../text';
import type { ListedSite } from '../types';
import { checkedLatitude, checkedLongitude, readAngleDeg } from '../values/angles';
import { readNumber } from '../values/numbers';
import { squash } from './columns';
import { columnsNamed, findNamedColumns, wantedNames } from './named-columns';
import { checkWidth, type Column, type Table } from './table';
import { checkAssumedUnit } from './unit-remarks';

export const SITE_HEADER = ['site', 'lat_deg', 'lon_deg', 'height_m'];
const COLUMNS = {
  site: /^(?:(?:site|station|sensor|observatory)(?:id|code)?|code|id|obscode)$/,
  latitude: /^lat(?:itude)?(?:n|north)?(?:deg|degrees|rad)?(?:n|north)?$/,
  longitude: /^(?:east)?lon(?:g|gitude)?(?:e|east)?(?:deg|degrees|rad)?(?:e|east)?$/,
  height: /^(?:height|h|alt|altitude|elev|elevation)(?:m|metres|meters|km|ft|feet)?$/,
  name: /^(?:site)?name$/,
};
export const WANTED_OF_SITES = wantedNames(COLUMNS);

const METRES_PER = { m: 1, km: 1000, ft: 0.3048 };
/** Two columns of one coordinate agree to about ten metres. */
const AGREEMENT = { latitude: 1e-4, longitude: 1e-4, height: 10 };
const UNSTATED = {
  latitude: { subject: 'latitudes?|angles', assumed: 'deg' },
  longitude: { subject: 'longitudes?|angles', assumed: 'deg' },
  height: { subject: '(?:height|altitude|elevation)s?', assumed: 'm' },
};
const WEST_POSITIVE =
  /\bwest(?:ward)?s?\W+(?:is |are )?positive|\bpositive\W+(?:to (?:the )?)?west|(?<!\d\W{0,3})\bdeg(?:rees)?\W+west\b/i;
const GEOCENTRIC = /\bgeocentric lat|\blat\w*\W+(?:is |are )?geocentric/i;

/** With a thousands mark, or in km, 2684 m looks like this. Taken for 2.684 m it would shift GEO by up to 15″. */
export const AMBIGUOUS_METRES = /^[1-9][.,]\d{3}$/;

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

function unknownUnit({ name, unit = '' }: Column): Fault {
  return new Fault(
    `The unit ${quote(unit)} of column ${quote(name)} is not known.`,
    'Give angles in deg, and heights in m.',
  );
}

/** A hemisphere's letter may stand in place of the sign. */
function coordinateReader(column: Column, what: 'latitude' | 'longitude'): (text: string) => number {
  const stated = squash(column.unit ?? '');
  if (!/^(?:|d|dms|deg(?:rees?)?|rad(?:ians?)?)$/.test(stated)) throw unknownUnit(column);
  const unit = /^rad/.test(stated) || squash(column.name).endsWith('rad') ? 'rad' : 'deg';
  const letters = what === 'latitude' ? 'NS' : 'EW';
  return (text) => {
    const match = new RegExp(`^([^+-]*?) ?([${letters}])$`).exec(text);
    if (!match) return readAngleDeg(text, what, unit);
    return readAngleDeg(match[1], what, unit) * (match[2] === letters[0] ? 1 : -1);
  };
}

function heightReader(column: Column): (text: string) => number {
  const stated = squash(column.unit ?? '');
  if (!/^(?:|k?m|met(?:re|er)s?|ft|feet)$/.test(stated)) throw unknownUnit(column);
  const named = squash(column.name) + stated;
  const unit = named.endsWith('km') ? 'km' : /(?:ft|feet)$/.test(named) ? 'ft' : 'm';
  return (text) => {
    const digits = text.replace(new RegExp(` ?${unit}$`), '').replace(/^(\d)\s(?=\d{3}$)/, '$1');
    if (unit === 'km' || !AMBIGUOUS_METRES.test(digits))
      return METRES_PER[unit] * readNumber(digits, 'height');
    const [thousands, few] = [digits.replace(/[.,]/, ''), digits.replace(',', '.')];
    throw new Fault(
      `The height ${quote(text)} could be ${thousands} ${unit} or ${few} ${unit}.`,
      `Write it as ${thousands}, or as ${few}0.`,
    );
  };
}

/** Reads the first column of a coordinate, once any others have been found to agree with it. */
function placeReader(what: keyof typeof AGREEMENT, table: Table): (cells: readonly string[]) => number {
  const [used, ...rivals] = columnsNamed(COLUMNS[what], table).map((at) => {
    const column = table.columns[at];
    if (!column.unit && !/(?:deg|rees|rad|m|res|ers|ft|feet)[ne]?$/.test(squash(column.name)))
      checkAssumedUnit({ index: at, ...UNSTATED[what] }, table);
    const read = what === 'height' ? heightReader(column) : coordinateReader(column, what);
    return { name: column.name, read: (cells: readonly string[]): number => read(cells[at] ?? '') };
  });
  for (const rival of rivals) {
    const row = firstOf(table.rows, 500).find(({ cells }) => {
      const apart = Math.abs(unlessFault(() => used.read(cells) - rival.read(cells)) ?? 0);
      return (what === 'longitude' ? Math.min(apart, Math.abs(apart - 360)) : apart) > AGREEMENT[what];
    });
    if (row)
      throw new Fault(
        `Columns ${quote(used.name)} and ${quote(rival.name)} both give the ${what}, and disagree.`,
        'Remove or rename one.',
        { line: row.line },
      );
  }
  return used.read;
}

export function readSiteTable(table: Table, draft: Draft): Listed<ListedSite> {
  const index = findNamedColumns(table, COLUMNS, {
    keys: ['latitude', 'longitude', 'height'],
    example: SITE_HEADER.join(','),
  });
  // Beside a code, a bare `id` numbers the rows.
  index.site =
    columnsNamed(COLUMNS.site, table).find((at) => squash(table.columns[at].name) !== 'id') ?? index.site;
  const remark = [table.columns[index.longitude].description ?? '', ...table.comments].find((text) =>
    WEST_POSITIVE.test(text),
  );
  if (remark)
    throw new Fault(
      `The list counts longitudes to the west (${quote(remark)}).`,
      'Change their signs, so that east is positive, and remove the remark.',
    );
  const geocentric = [`lat: ${table.columns[index.latitude].description ?? ''}`, ...table.comments].find(
    (text) => GEOCENTRIC.test(text),
  );
  if (geocentric)
    throw new Fault(
      `The list gives geocentric latitudes (${quote(geocentric)}), which are up to 21 km from geodetic ones.`,
      'Convert them to WGS84, and remove the remark.',
    );
  const [latitude, longitude, height] = (['latitude', 'longitude', 'height'] as const).map((what) =>
    placeReader(what, table),
  );
  const sites = new Map<string, ListedSite>();
  const contested = new Set<string>();
  for (const row of table.rows) {
    draft.attempt(row.line, () => {
      checkWidth(row, table.columns.length);
      const { cells } = row;
      const name = unguard(cells[index.name] ?? '');
      const site = checkedSite({
        code: index.site < 0 ? name : unguard(cells[index.site]),
        ...(name && { name }),
        latDeg: latitude(cells),
        lonDeg: longitude(cells),
        heightM: height(cells),
      });
      if (JSON.stringify(sites.get(site.code) ?? site) === JSON.stringify(site))
        return void sites.set(site.code, site);
      contested.add(site.code);
      throw new Fault(`Site ${quote(site.code)} is listed twice, differently.`, 'Keep one of the rows.');
    });
  }
  table.prose?.forEach((line) => draft.passOver(line));
  const used = Object.entries(index).flatMap(([key, at]) =>
    at < 0 ? [] : [[key, table.columns[at].name] as const],
  );
  // Where lines are skipped, neither of two positions is to be trusted.
  return {
    items: [...sites.values()].filter(({ code }) => !contested.has(code)),
    columns: Object.fromEntries(used),
  };
}
