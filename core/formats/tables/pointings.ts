// A table of the telescope's pointings. Its times and angles are read as those of measurements are.
import type { Site, Visit } from '../../astro/records';
import { unguard } from '../csv-writer';
import type { Draft } from '../draft';
import { counted, Fault, quote } from '../errors';
import type { Listed } from '../listing';
import { findSite } from '../site-lookup';
import { isUp } from '../tracks/slips';
import { turnToJ2000 } from '../tracks/frames';
import { DEGREES_PER, type AngleUnit } from '../values/angles';
import { isMissing, readNumber } from '../values/numbers';
import { angleReader, checkRadians } from './angle-columns';
import { findLayout, headerScore, squash, type Layout } from './columns';
import type { Wanted } from './containers';
import { declaredFrame, hasRubinTimes, takeDeclaredScale } from './declarations';
import { exposureReader } from './exposures';
import { columnsNamed } from './named-columns';
import { checkRivals } from './rivals';
import { checkWidth, type Table } from './table';
import { checkAssumedUnit } from './unit-remarks';

export const VISIT_HEADER = ['visit_id', 'start', 'end', 'ra_deg', 'dec_deg', 'radius_deg', 'site'];
export const WANTED_OF_POINTINGS: Wanted = { score: headerScore() };

const IDS = [/^visit(?:id)?$/, /^(?:observation|exposure|pointing)id$/, /^id$/];
const RADIUS = /^(?:field|fov|)radius(deg|arcmin|arcsec|rad|)(?:rees|ians|)$/;
const RUBIN = { site: 'X05', radiusDeg: 1.75 };
/** The roles that a pointing has no use for. */
const OF_MEASUREMENTS = /^(?:track|label|ra[12]|dec[12]|length|positionAngle|sigma|magnitude|aberration)/;

/** Whether a table is plainly one of pointings, when nobody has said what it is. */
export function listsPointings(table: Table, layout: Layout): boolean {
  if ((layout.track && squash(layout.track.name) !== 'id') || !(layout.start ?? layout.middle)) return false;
  if (columnsNamed(/^(?:field|fov)radius|^radiusdeg$/, table).length > 0) return true;
  const measured =
    layout.label ?? layout.sigma ?? layout.sigmaRa ?? layout.magnitude ?? layout.ra1 ?? layout.length;
  return !measured && hasRubinTimes(table) && columnsNamed(/sourceid$/, table).length === 0;
}

/** In degrees, and undefined for an empty cell. */
function radiusColumn(index: number, table: Table): (cells: readonly string[]) => number | undefined {
  const { name, unit: declared = '' } = table.columns[index];
  const stated = RADIUS.exec(squash(name))?.[1] || squash(declared).replace(/rees?$|ians?$/, '');
  if (!stated) checkAssumedUnit({ index, subject: 'radius|radii', assumed: 'deg' }, table);
  const unit = stated || 'deg';
  if (!Object.hasOwn(DEGREES_PER, unit))
    throw new Fault(`The unit of column ${quote(name)} is not known.`, 'Give it in degrees.');
  return (cells) =>
    isMissing(cells[index] ?? '')
      ? undefined
      : readNumber(cells[index].replace(/°$/, ''), 'radius') * DEGREES_PER[unit as AngleUnit];
}

function radiusReader(
  table: Table,
  draft: Draft,
): { column?: string; read(cells: readonly string[], site: Site): number } {
  const columns = columnsNamed(RADIUS, table).map((at) => ({
    name: table.columns[at].name,
    read: radiusColumn(at, table),
  }));
  const name = columns.at(0)?.name;
  const otherwise = (site: Site): number => {
    if (draft.options.fieldRadiusDeg !== undefined) return draft.options.fieldRadiusDeg;
    if (site.code !== RUBIN.site)
      throw new Fault("The field's radius is not given.", 'Give it, or add a column radius_deg.', {
        option: 'fieldRadiusDeg',
      });
    draft.notes.add(
      `The field's radius is taken as Rubin's, ${RUBIN.radiusDeg}° (--field-radius sets another).`,
    );
    return RUBIN.radiusDeg;
  };
  return {
    ...(name && { column: name }),
    read(cells, site) {
      const deg = columns.at(0)?.read(cells) ?? otherwise(site);
      const rival = columns.find((each) => Math.abs((each.read(cells) ?? deg) - deg) > 0.1 * deg);
      if (rival)
        throw new Fault(
          `Columns ${quote(name ?? '')} and ${quote(rival.name)} both give the radius, and disagree.`,
          'Remove or rename one.',
        );
      if (deg >= 0.001 && deg <= 90) return deg;
      throw new Fault(`The radius ${deg}° is out of range.`, 'It must lie between 0.001° and 90°.');
    },
  };
}

function siteReader(table: Table, draft: Draft): (code: string) => Site {
  const sites = new Map<string, Site | undefined>();
  return (given) => {
    let code = given || draft.options.site;
    if (!code && hasRubinTimes(table)) {
      draft.notes.add(`The site is taken as Rubin, ${RUBIN.site}.`);
      code = RUBIN.site;
    }
    if (!code) throw new Fault('The site is missing.', 'Say where the telescope stands.', { option: 'site' });
    if (!sites.has(code)) sites.set(code, findSite(code, draft.context.sites));
    const site = sites.get(code);
    if (site) return site;
    throw new Fault(`The site ${quote(code)} is unknown.`, 'Give its position in a site list.', {
      option: 'sites',
    });
  };
}

/** Pointings do not move, so only their range and the horizon can show a wrong unit, zone or longitude. */
function checkSky(visits: readonly Visit[], table: Table, draft: Draft): void {
  const up = (raPerUnit: number, decPerUnit: number): number =>
    visits.filter(({ start, raDeg, decDeg, site }) =>
      isUp({ time: start, raDeg: raDeg * raPerUnit, decDeg: decDeg * decPerUnit }, site),
    ).length;
  const below = visits.length - up(1, 1);
  const { unprovenDegrees: degrees } = draft;
  if (degrees && (below > 0 || !(degrees.stated || hasRubinTimes(table)))) {
    const asRadians =
      visits.every(({ raDeg, decDeg }) => raDeg < 6.284 && Math.abs(decDeg) < 1.571) &&
      up(DEGREES_PER.rad, DEGREES_PER.rad);
    const asHours = visits.every(({ raDeg }) => raDeg <= 24) && up(DEGREES_PER.hours, 1);
    if (asRadians === visits.length || asHours === visits.length) {
      throw new Fault(
        `The angles in ${degrees.place} could be ${asRadians ? 'radians' : 'hours'}, not degrees.`,
        'Say which unit they are in.',
        { option: 'angleUnit' },
      );
    }
  }
  if (below > 0) {
    draft.warn(
      `Below the horizon: ${below} of ${counted(visits.length, 'pointing')}. Check that the times are UTC, the site, and the unit of the angles.`,
    );
  }
}

export function readPointingTable(table: Table, draft: Draft): Listed<Visit> {
  const layout: Layout = Object.fromEntries(
    Object.entries(findLayout(table.columns)).filter(([role]) => !OF_MEASUREMENTS.test(role)),
  );
  const { ra, dec, date, time, start, middle, end } = layout;
  if (!ra || !dec || !(date ?? time ?? start ?? middle ?? end)) {
    throw new Fault(
      `No column was recognised for the ${ra && dec ? 'time' : 'centre of the field'} in the header ${quote(table.columns.map(({ name }) => name).join(', '))}.`,
      `The header should read ${VISIT_HEADER.join(',')}.`,
    );
  }
  const frame = declaredFrame(ra, table, draft);
  takeDeclaredScale(layout, table, draft);
  checkRivals(layout, table, draft, 'Remove or rename one of them.');
  if (!draft.options.angleUnit) checkRadians([ra, dec]);
  const [readRa, readDec] = [angleReader(ra, 'ra', table, draft), angleReader(dec, 'dec', table, draft)];
  const readSpan = exposureReader(layout, 'pointing', table, draft);
  const [radius, siteOf] = [radiusReader(table, draft), siteReader(table, draft)];
  const idAt = IDS.flatMap((names) => columnsNamed(names, table)).at(0) ?? -1;
  const items: Visit[] = [];
  let position = 0;
  for (const row of table.rows) {
    const { line, cells } = row;
    const id = unguard(cells[idAt] ?? `V${position++}`);
    draft.attempt(line, () => {
      checkWidth(row, table.columns.length);
      const span = readSpan(cells);
      const site = siteOf(layout.site ? unguard(cells[layout.site.index]) : '');
      const centre = {
        line,
        frame,
        time: span.start,
        raDeg: readRa(cells),
        decDeg: readDec(cells),
        sigmaRaArcsec: NaN,
        sigmaDecArcsec: NaN,
      };
      turnToJ2000(centre, site, draft);
      items.push({
        id,
        ...span,
        raDeg: centre.raDeg,
        decDeg: centre.decDeg,
        radiusDeg: radius.read(cells, site),
        site,
      });
    });
  }
  if (items.length > 0) checkSky(items, table, draft);
  table.prose?.forEach((each) => draft.passOver(each));
  const columns = Object.fromEntries(Object.entries(layout).map(([role, { name }]) => [role, name]));
  return {
    items,
    columns: {
      ...(idAt >= 0 && { id: table.columns[idAt].name }),
      ...columns,
      ...(radius.column && { radius: radius.column }),
    },
  };
}
