// The IAU's Astrometry Data Exchange Standard. Times are UTC at mid-exposure, angles are J2000 degrees,
// and rmsRA already includes the cosine of the declination.
import type { Draft } from '../draft';
import { Fault } from '../errors';
import { checkedErrorArcsec } from '../tables/angle-columns';
import { checkWidth } from '../tables/table';
import { linesOf } from '../text';
import { checkedLatitude, checkedLongitude } from '../values/angles';
import { readNumber, toNumber } from '../values/numbers';
import { readStandardTime, readTimeErrorS } from '../values/times';

export const isAdesHeader = (text: string): boolean =>
  /(?:^|\|) *obsTime *(?:\||$)/.test(text) && /\bstn\b/.test(text);

const NOT_OPTICAL = new Fault(
  'Only optical records, with ra and dec, are read.',
  'Remove the radar, offset and occultation records.',
);

function start(format: string, draft: Draft): void {
  draft.setFormat(format);
  draft.siteCodes = 'mpc';
  draft.fact('Time scale', 'UTC');
}

function readRecord(fields: Map<string, string>, line: number, draft: Draft): void {
  const field = (name: string): string => fields.get(name) ?? '';
  const error = (name: string): number =>
    field(name) ? checkedErrorArcsec(readNumber(field(name), name)) : NaN;
  if (!fields.has('ra')) throw NOT_OPTICAL;
  if (field('sys')) {
    throw new Fault(
      'Observations by a roving observer or a spacecraft are unsupported.',
      'Give the place a code in a site list, and use that as stn.',
    );
  }
  if (field('deprecated')) {
    draft.notes.add('Records that are marked as deprecated are left out.');
    return;
  }
  const label = field('artSat') || field('permID') || field('provID') || field('trkSub') || undefined;
  const id = field('trkSub') || undefined;
  draft.add(
    { site: field('stn'), label, ...(id && { id, segment: field('stn') }) },
    {
      line,
      frame: 'j2000',
      time: readStandardTime(field('obsTime'), 'UTC', draft.context.leapSeconds),
      raDeg: checkedLongitude(readNumber(field('ra'), 'right ascension')),
      decDeg: checkedLatitude(readNumber(field('dec'), 'declination')),
      sigmaRaArcsec: error('rmsRA'),
      sigmaDecArcsec: error('rmsDec'),
      magnitude: toNumber(field('mag')),
      sigmaTimeS: readTimeErrorS(field('rmsTime')),
    },
  );
}

/** A file may hold several blocks, each with a header of its own. */
export function readAdesPsv(text: string, draft: Draft): void {
  start('ADES (PSV)', draft);
  let names: string[] = [];
  for (const { line, text: content } of linesOf(text)) {
    const cells = content.split('|').map((cell) => cell.trim());
    if (/^[#!]/.test(content)) draft.comment(content.slice(1).trim());
    else if (isAdesHeader(content)) names = cells;
    else {
      draft.attempt(line, () => {
        checkWidth({ line, cells }, names.length);
        readRecord(new Map(names.map((name, at) => [name, cells[at]])), line, draft);
      });
    }
  }
}

export async function readAdesXml(text: string, draft: Draft): Promise<void> {
  const { walkXml } = await import('../xml');
  start('ADES (XML)', draft);
  const refuse = ({ line }: { line: number }): void => draft.report({ line, ...NOT_OPTICAL.problem });
  walkXml([text], {
    optical: ({ line, children }) =>
      draft.attempt(line, () =>
        readRecord(new Map(children.map((child) => [child.name, child.text.trim()])), line, draft),
      ),
    radar: refuse,
    offset: refuse,
    occultation: refuse,
  });
}
