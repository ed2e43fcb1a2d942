// What a column's name says: its role, and any unit, time scale or frame.
import { Fault, quote } from '../errors';
import { COLUMN_ROLES, type ColumnRole, type ReadOptions } from '../types';
import type { AngleUnit } from '../values/angles';
import type { Column, HeaderScore } from './table';

export interface Meaning {
  unit?: AngleUnit | 's' | 'ms' | 'min' | 'd';
  /** In capitals. It may be one that cannot be read, such as LOCAL, or carry an offset, such as UTC-4. */
  scale?: string;
  count?: 'mjd' | 'jd' | 'unix';
  frame?: NonNullable<ReadOptions['frame']>;
  /** Text in brackets, or a declared unit, that was not understood. */
  unknown?: string;
}

export interface FoundColumn extends Meaning {
  index: number;
  name: string;
  /** What the table says of this column elsewhere. */
  remarks?: string[];
  /** Other columns that could fill its role. */
  rivals?: FoundColumn[];
}

export type Layout = Partial<Record<ColumnRole, FoundColumn>>;

const RA = '(?:ra|rightascension|alpha|α)';
const DEC = '(?:dec?|decl|declination|delta|δ)';
/** Of the telescope's pointing, and so never of a measurement. */
const FIELD = '(?:field|boresight|pointing|s)';
const ERROR = '(?:sigma|sig|σ|err|error|rms|unc|uncertainty|std|sd)';
const EXPOSURE = '(?:exposure|exp|observation|obs|visit|time|date|t|)';
const endOf = (axis: string, marks: string): string => `${axis}(?:${marks})|(?:${marks})${axis}`;
const errorOf = (axis: string): string => `${ERROR}${axis}(?:cosdec)?|${axis}(?:cosdec)?${ERROR}|e${axis}`;
const moment = (word: string): string =>
  `${EXPOSURE}(?:${word})(?:time|)|(?:${word})(?:exposure|exp)(?:time|)`;

/** Names in lower case without punctuation. An earlier pattern of a role is preferred to a later one. */
const NAMES: Record<ColumnRole, string[]> = {
  track: ['(?:track|tracklet|trk)(?:id|no|num|number|name|label|)', '(?:arc|pass)(?:id|)', 'id'],
  label: [
    'label|designation|desig|trksub',
    '(?:norad|noradcat|sat|satellite|cospar|object|obj|target)(?:id|no|num|number|name|)|name',
  ],
  site: ['site(?:id|code|name|)', '(?:station|stn|observatory|sensor)(?:id|code|name|)|obscode|mpccode'],
  date: ['date|dateobs|obsdate|observationdate'],
  time: ['time', '|datetime|timestamp|epoch|t|timeobs|obstime|observationtime|obs'],
  start: [moment('start|begin|beg'), 't1|time1|shutteropen'],
  middle: [moment('mid|middle|midpoint|midpt|centre|center|avg')],
  end: [moment('end|stop'), 't2|time2|shutterclose'],
  exposure: ['(?:visit|)(?:exposure|exp)(?:time|length|duration|)|texp', 'duration|integrationtime'],
  // Beside `ra` and `dec`, alpha is a phase angle and delta a distance.
  ra: [
    'ra|rightascension',
    RA,
    `(?:coord|obs|topo|topocentric)${RA}|${RA}(?:obs|mid|centre|center)`,
    `${FIELD}${RA}`,
  ],
  dec: [
    'dec?|decl|declination',
    DEC,
    `(?:coord|obs|topo|topocentric)${DEC}|${DEC}(?:obs|mid|centre|center)`,
    `${FIELD}${DEC}`,
  ],
  ra1: [endOf(RA, '1|start|begin|beg')],
  dec1: [endOf(DEC, '1|start|begin|beg')],
  ra2: [endOf(RA, '2|end|stop')],
  dec2: [endOf(DEC, '2|end|stop')],
  length: ['(?:trail|streak)(?:length|len)', 'length|len'],
  positionAngle: ['(?:trail|streak)(?:angle|pa|positionangle)', 'pa|(?:position|pos|)angle'],
  sigma: [`(?:pos|position|astrometric|)${ERROR}|${ERROR}pos|accuracy`],
  sigmaRa: [errorOf(RA)],
  sigmaDec: [errorOf(DEC)],
  sigmaTime: [`${ERROR}(?:time|t)|(?:time|timing|t)${ERROR}`],
  magnitude: ['mag|magnitude', '[ugrizyv]mag|mag[ugrizyv]|(?:apparent|visual)mag(?:nitude|)'],
  aberration: ['aberration'],
};

const PATTERNS = COLUMN_ROLES.flatMap((role) =>
  NAMES[role].map((pattern, rank) => ({ role, rank, pattern: new RegExp(`^(?:${pattern})$`) })),
);

/** Words that may stand before or after a name, or in brackets. */
const QUALIFIERS: [string, Meaning][] = [
  ['arcseconds?|arcsecs?|asec', { unit: 'arcsec' }],
  ['arcminutes?|arcmin', { unit: 'arcmin' }],
  ['mas', { unit: 'mas' }],
  ['decimaldegrees|degrees?|degs?|dms|ddmmss+', { unit: 'deg' }],
  ['radians?|rad', { unit: 'rad' }],
  ['hourangle|hours?|hrs?|hms|hhmmss+|h', { unit: 'hours' }],
  ['ms', { unit: 'ms' }],
  ['minutes|min', { unit: 'min' }],
  ['seconds|secs?|s', { unit: 's' }],
  ['mjd|modifiedjuliandate', { count: 'mjd' }],
  ['jd|julianda(?:te|y)', { count: 'jd' }],
  ['unix|posix', { count: 'unix', scale: 'UTC' }],
  ['utcg|utc|ut|gmt', { scale: 'UTC' }],
  ...['tai', 'tt', 'gps', 'tdb', 'ut1', 'local'].map((scale): [string, Meaning] => [
    scale,
    { scale: scale.toUpperCase() },
  ]),
  ['j2000|2000|icrs|icrf|eme2000|fk5', { frame: 'j2000' }],
  ['b1950|1950', { frame: 'b1950' }],
  ['teme', { frame: 'teme' }],
  ['jnow|ofdate', { frame: 'of-date' }],
  ['isot?|iso8601|sexagesimal', {}],
];

const AFFIXES = QUALIFIERS.flatMap(([words, meaning]) =>
  [`(?:${words})$`, `^(?:${words})`].map((pattern) => ({ pattern: new RegExp(pattern), meaning })),
);

export const TIME_ROLES: readonly ColumnRole[] = ['date', 'time', 'start', 'middle', 'end'];

/** Names that as often mean something else. They are used where nothing better is there, and rival nothing. */
const VAGUE =
  /^(?:id|name|alpha|delta|α|δ|duration|length|len|angle|(?:arc|pass)(?:id|)|(?:field|boresight|pointing|s)(?:ra|dec))$/;

function suits(role: ColumnRole, { unit, scale, count, frame }: Meaning): boolean {
  if (TIME_ROLES.includes(role))
    return !frame && (!unit || count === 'unix' || (scale === 'GPS' && /^m?s$/.test(unit)));
  if (scale ?? count) return false;
  const duration = unit === 's' || unit === 'ms' || unit === 'min';
  if (role === 'exposure' || role === 'sigmaTime') return !frame && (!unit || duration);
  if (role === 'length' || role === 'positionAngle') return !frame && !duration;
  return /^(?:ra|dec|sigma)/.test(role) ? !duration : !unit && !frame;
}

export const squash = (text: string): string =>
  text
    .replace(/[°º]/g, 'deg')
    .replace(/"|″|''/g, 'arcsec')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Every way to take qualifiers off the ends of a name, the name itself first. */
function* stems(
  stem: string,
  meaning: Meaning = {},
  depth = 3,
): Generator<{ stem: string; meaning: Meaning }> {
  yield { stem, meaning };
  if (depth === 0) return;
  for (const affix of AFFIXES) {
    const clashes = Object.keys(affix.meaning).some((key) => key in meaning);
    if (clashes || !affix.pattern.test(stem)) continue;
    yield* stems(stem.replace(affix.pattern, ''), { ...meaning, ...affix.meaning }, depth - 1);
  }
}

function remarkMeaning(remark: string): Meaning {
  if (/^(?:UTC?|GMT) ?[+-]\d/i.test(remark)) return { scale: remark.toUpperCase() };
  if (/^(?:d|days?)$/i.test(remark)) return { unit: 'd' };
  // A picture of a date, a unit of years and a magnitude say nothing that the cells do not.
  // Apparent places are asked about with the frame.
  if (/yy|^(?:yr|a|mag|apparent|astrometric|topocentric)$/i.test(remark)) return {};
  for (const { stem, meaning } of stems(squash(remark))) if (!stem) return meaning;
  return { unknown: remark };
}

/** The name without its brackets, and what the brackets and the table's metadata say. */
function dissect(column: Column): { stem: string; said: Meaning } {
  const remarks = [column.unit ?? ''];
  const bare = column.name
    .slice(0, 80)
    .replace(/(?<=JD) ?[-−] ?2\d{6}(?:\.\d+)?/i, '')
    .replace(/[[(]([^\])]*)[\])]|((?:UTC|GMT)[+-]\d[\d:]*)/gi, (_, inner?: string, zone?: string) => {
      remarks.push(inner ?? zone ?? '');
      return '';
    });
  const said: Meaning = {};
  for (const remark of remarks) Object.assign(said, remarkMeaning(remark.trim()));
  if (column.timeScale) said.scale = column.timeScale.toUpperCase();
  return { stem: squash(bare), said };
}

interface Recognised {
  role: ColumnRole;
  rank: number;
  vague: boolean;
  meaning: Meaning;
  /** The scale in its name, which its metadata may contradict. */
  namedScale: string | undefined;
}

export function recognise(column: Column): Recognised | undefined {
  const { stem: whole, said } = dissect(column);
  for (const { stem, meaning } of whole ? stems(whole) : []) {
    if (!stem && !meaning.scale && !meaning.count) continue;
    const found = PATTERNS.find(({ role, pattern }) => pattern.test(stem) && suits(role, meaning));
    if (!found) continue;
    const { role, rank } = found;
    return {
      role,
      rank,
      vague: VAGUE.test(stem),
      meaning: { ...meaning, ...said },
      namedScale: meaning.scale,
    };
  }
  const aliased = column.alias ? recognise({ ...column, name: column.alias, alias: undefined }) : undefined;
  return aliased && { ...aliased, rank: 9, vague: true };
}

/** For a column that the analyst named: whatever its last words say, as in `x_rad`. */
function chosenMeaning(column: Column): Meaning {
  const words = column.name.split(/[^\p{L}\p{N}]+/u).slice(1);
  const meaning: Meaning = {};
  for (const word of words) {
    const said = remarkMeaning(word);
    if (!said.unknown) Object.assign(meaning, said);
  }
  return { ...meaning, ...dissect(column).said, ...recognise(column)?.meaning };
}

export function headerScore(chosen: ReadOptions['columns'] = {}): HeaderScore {
  const names = Object.values(chosen).filter(Boolean);
  return (cells) => {
    // No header starts a name with a digit, and passing those over keeps the search quick.
    const words = cells.slice(0, 500).filter((name) => names.includes(name) || /^[^\d+-]/.test(name));
    return new Set(
      words.map((name) => (names.includes(name) ? name : recognise({ name })?.role)).filter(Boolean),
    ).size;
  };
}

export function findLayout(columns: readonly Column[], chosen: ReadOptions['columns'] = {}): Layout {
  const layout: Layout = {};
  const candidates = new Map<ColumnRole, (Recognised & { column: FoundColumn })[]>();
  const named = Object.values(chosen);
  columns.forEach((column, index) => {
    const found = named.includes(column.name) ? undefined : recognise(column);
    if (!found || chosen[found.role] !== undefined) return;
    const { role, meaning } = found;
    const earlier = candidates.get(role) ?? [];
    if (earlier.some((each) => squash(each.column.name) === squash(column.name))) {
      throw new Fault(`Two columns are named ${quote(column.name)}.`, 'Rename or remove one of them.');
    }
    // Of two spellings of one quantity, the one that states its unit or scale is the safer.
    const stated = (meaning.unit ?? meaning.scale) ? 0.5 : 0;
    const roundabout = meaning.scale === 'LOCAL' || (meaning.frame ?? 'j2000') !== 'j2000' ? 5 : 0;
    const rank = found.rank - stated + roundabout;
    candidates.set(role, [...earlier, { ...found, rank, column: { ...meaning, index, name: column.name } }]);
  });
  for (const [role, found] of candidates) {
    const [best, ...others] = found.sort((a, b) => a.rank - b.rank);
    const rivals = others.filter(
      ({ vague, meaning }) => !vague && (meaning.frame ?? 'j2000') === (best.meaning.frame ?? 'j2000'),
    );
    layout[role] = { ...best.column, rivals: rivals.map(({ column }) => column) };
  }
  for (const role of COLUMN_ROLES) {
    const name = chosen[role];
    if (!name) continue;
    const index = columns.findIndex((column) => column.name === name);
    if (index < 0)
      throw new Fault(`There is no column ${quote(name)}.`, 'Name one of the header.', { option: 'columns' });
    layout[role] = { ...chosenMeaning(columns[index]), index, name };
  }
  return layout;
}

export const isFieldCentre = ({ name }: FoundColumn): boolean =>
  new RegExp(`^${FIELD}(?:${RA}|${DEC})`).test(squash(name));

export const isCatalogueNumber = ({ name }: FoundColumn): boolean =>
  /^(?:norad|cospar|sat(?:ellite|)(?:id|no|num))/.test(squash(name));
