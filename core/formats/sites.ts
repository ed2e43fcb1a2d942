// Site lists: a table, the Minor Planet Center's ObsCodes, and sattools' sites.txt.
import { DEG, EARTH_RADIUS_KM } from '../astro/constants';
import type { Site } from '../astro/records';
import { siteFromParallax } from './built-in-sites';
import { writeCsv } from './csv-writer';
import type { Draft } from './draft';
import { Fault } from './errors';
import { list, listNow, type Listed } from './listing';
import { openFile, tableOfText, textOf } from './tables/containers';
import {
  AMBIGUOUS_METRES,
  checkedSite,
  readSiteTable,
  SITE_HEADER,
  WANTED_OF_SITES,
} from './tables/site-table';
import { firstOf, isProse, linesOf } from './text';
import type { ListedSite, Listing, ListOptions, SourceFile } from './types';
import { decimalsOf, readNumber } from './values/numbers';

const OBSCODE_LINE = /^[0-9A-Z]\d\d [ \d]{2}\d\.[\d ]{5}[01]\.[\d ]{6}[+-][01]\./;
const SATTOOLS_LINE = /^(\d{4})\s+[A-Za-z]\S?\s+(\S+)\s+(\S+)\s+(\S+)\s*(.*)$/;
const NO_SITE = { cause: 'The file lists no site.', remedy: 'Add a row for each site.' };

const EARTH_RADIUS_M = 1000 * EARTH_RADIUS_KM;
/** Five decimals place a site to 30 m, which is 0.2″ at geosynchronous height. */
const FINE_DECIMALS = 5;
const HIGHEST_SITE_M = 5000;

/** The oldest entries have three decimals, which can put a site kilometres under the ground or above it. */
function withItsDoubt(site: ListedSite, [lon, cos, sin]: string[]): ListedSite {
  const decimals = Math.max(decimalsOf(cos), decimalsOf(sin));
  if (decimals >= FINE_DECIMALS) return site;
  const roundingM = (EARTH_RADIUS_M / 2) * Math.hypot(10 ** -decimals, DEG * 10 ** -decimalsOf(lon));
  const heightM = Math.min(Math.max(site.heightM, 0), HIGHEST_SITE_M);
  return { ...site, heightM, uncertaintyM: Math.round(Math.hypot(roundingM, heightM - site.heightM)) };
}

/** Spacecraft, roving observers and the geocentre have no place on the ground, and are passed over. */
function readObsCodes(text: string, draft: Draft): ListedSite[] {
  const sites: ListedSite[] = [];
  for (const { line, text: written } of linesOf(text)) {
    const entry = written.trimStart();
    if (!OBSCODE_LINE.test(entry)) continue;
    draft.attempt(line, () => {
      const fields = [entry.slice(4, 13), entry.slice(13, 21), entry.slice(21, 30)].map((field) =>
        field.trim(),
      );
      const [lon, cos, sin] = fields.map((field) => readNumber(field, 'coordinate'));
      const name = entry.slice(30).trim().replaceAll('&amp;', '&');
      const site = siteFromParallax(entry.slice(0, 3), name, [lon, cos, sin]);
      if (Math.abs(site.heightM) < 30_000) sites.push(withItsDoubt(site, fields));
    });
  }
  return sites;
}

function readSattools(text: string, draft: Draft): ListedSite[] {
  const sites: ListedSite[] = [];
  for (const { line, text: written } of linesOf(text)) {
    const entry = written.trimStart();
    const match = SATTOOLS_LINE.exec(entry);
    if (entry.startsWith('#') || /^No\s/i.test(entry)) continue;
    if (!match && !/^\d/.test(entry) && isProse(entry)) {
      draft.passOver({ line, text: entry });
      continue;
    }
    draft.attempt(line, () => {
      if (!match)
        throw new Fault(
          'This is not a line of a sattools site list.',
          'Give number, initials, latitude, longitude and height.',
        );
      const [, code, lat, lon, height, name] = match;
      sites.push(
        checkedSite<ListedSite>({
          code,
          ...(name && { name }),
          scheme: 'cospar',
          latDeg: readNumber(lat, 'latitude'),
          lonDeg: readNumber(lon, 'longitude'),
          heightM: readNumber(height, 'height'),
        }),
      );
    });
  }
  return sites;
}

function readSiteText(text: string, draft: Draft): Listed<ListedSite> {
  const head = firstOf(linesOf(text), 50).map((each) => each.text.trimStart());
  if (head.some((line) => OBSCODE_LINE.test(line))) return { items: readObsCodes(text, draft) };
  // Under any header but that of sattools, such lines are a table's, whose columns may be in another order.
  const isOtherHeader = (line: string): boolean =>
    !/^(?:#|No\s)/i.test(line) && WANTED_OF_SITES.score(line.split(/[\s,;|]+/)) > 2;
  if (head.some((line) => SATTOOLS_LINE.test(line)) && !head.some(isOtherHeader))
    return { items: readSattools(text, draft) };
  return readSiteTable(tableOfText(text, WANTED_OF_SITES), draft);
}

/** A list in plain text, all or nothing. */
export function readSites(file: SourceFile): ListedSite[] {
  return listNow({ file, options: {}, context: {} }, NO_SITE, (draft) =>
    readSiteText(textOf(file.bytes, draft), draft),
  ).items;
}

/** A list in any form that a table of tracks may have, with what was assumed and skipped. */
export function readSiteList(file: SourceFile, options: ListOptions = {}): Promise<Listing<ListedSite>> {
  return list({ file, options, context: {} }, NO_SITE, async (draft) => {
    const content = await openFile(file.bytes, WANTED_OF_SITES, draft);
    return typeof content === 'string' ? readSiteText(content, draft) : readSiteTable(content, draft);
  });
}

export function writeSitesCsv(sites: readonly Site[]): string {
  return writeCsv(
    SITE_HEADER,
    sites.map(({ code, latDeg, lonDeg, heightM }) => [
      code,
      latDeg,
      lonDeg,
      AMBIGUOUS_METRES.test(String(heightM)) ? heightM.toFixed(4) : heightM,
    ]),
  );
}
