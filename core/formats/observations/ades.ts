// The IAU's Astrometry Data Exchange Standard. Times are UTC at mid-exposure, angles are J2000 degrees,
// and rmsRA already includes the cosine of the declination.
import type { Draft } from '../draft';
import { Fault } from '../errors';
import { checkedErrorArcsec } from '../tables/angle-columns';
import { checkWidth } from '../tables/table';
import { isProse, linesOf } from '../text';
import { checkedLatitude, checkedLongitude } from '../values/angles';
import { readNumber, toNumber } from '../values/numbers';
import { readStandardTime, readTimeErrorS } from '../values/times';
import { readAngleAsChosen } from './degrees';

export const isAdesHeader = (text: string): boolean =>
  /(?:^|\|)\s*obsTime\s*(?:\||$)/.test(text) && /\bstn\b/.test(text);

const NOT_OPTICAL = new Fault(
  'Only optical records, with ra and dec, are read.',
  'Remove the radar, offset and occultation records.',
);

function start(format: string, draft: Draft): void {
  draft.setFormat(format);
  draft.siteCodes = 'mpc';
  draft.fact('Time scale', 'UTC');
}

/** A trkSub is unique only within its submission, and a trkID everywhere. */
function readRecord(fields: Map<string, string>, line: number, submission: number, draft: Draft): void {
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
  const designation = field('artSat') || field('permID') || field('provID');
  const [site, id] = [field('stn'), field('trkSub') || field('trkID')];
  const batch = field('trkID') || String(submission);
  const [raDeg, decDeg] = [field('ra'), field('dec')].map((text, at) =>
    readAngleAsChosen(text, at === 0 ? 'ra' : 'dec', draft),
  );
  draft.add(
    {
      site,
      label: designation || field('trkSub') || undefined,
      batch: designation ? undefined : batch,
      ...(id && { id, segment: `${site} ${batch}` }),
    },
    {
      line,
      frame: 'j2000',
      time: readStandardTime(field('obsTime'), 'UTC', draft.context.leapSeconds),
      raDeg: checkedLongitude(raDeg),
      decDeg: checkedLatitude(decDeg),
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
  let submission = 0;
  for (const { line, text: written } of linesOf(text)) {
    const content = written.replace(/^[\s>]+/, '');
    const cells = content.split('|').map((cell) => cell.trim());
    if (/^# *version/.test(content)) submission++;
    if (/^[#!]/.test(content)) draft.comment(content.slice(1).trim());
    else if (isAdesHeader(content)) names = cells;
    else if (cells.length === 1 && isProse(content)) draft.passOver({ line, text: content });
    else {
      draft.attempt(line, () => {
        checkWidth({ line, cells }, names.length);
        readRecord(new Map(names.map((name, at) => [name, cells[at]])), line, submission, draft);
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
        readRecord(new Map(children.map((child) => [child.name, child.text.trim()])), line, 1, draft),
      ),
    radar: refuse,
    offset: refuse,
    occultation: refuse,
  });
}
