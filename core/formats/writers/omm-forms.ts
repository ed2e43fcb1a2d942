// Several OMMs in one file. The standard allows one object in a KVN file, so they go into a combined NDM
// (CCSDS 505.0), or into the CSV or JSON that CelesTrak serves.
import { writeCsv } from '../csv-writer';
import { kvnEntries, withoutUnit, type Entry } from '../kvn';
import { escaped } from './votable';

/** One OMM in KVN, and its object's name, which these forms can hold in any script. */
export interface Omm {
  text: string;
  name: string;
}

const HEADER = ['CREATION_DATE', 'ORIGINATOR'];
const METADATA = [
  'OBJECT_NAME',
  'OBJECT_ID',
  'CENTER_NAME',
  'REF_FRAME',
  'TIME_SYSTEM',
  'MEAN_ELEMENT_THEORY',
];
const MEAN_ELEMENTS = [
  'EPOCH',
  'MEAN_MOTION',
  'ECCENTRICITY',
  'INCLINATION',
  'RA_OF_ASC_NODE',
  'ARG_OF_PERICENTER',
  'MEAN_ANOMALY',
];
const TLE_PARAMETERS = [
  'EPHEMERIS_TYPE',
  'CLASSIFICATION_TYPE',
  'NORAD_CAT_ID',
  'ELEMENT_SET_NO',
  'REV_AT_EPOCH',
  'BSTAR',
  'MEAN_MOTION_DOT',
  'MEAN_MOTION_DDOT',
];
const OWN = 'USER_DEFINED_';
const TEXTS = ['OBJECT_NAME', 'OBJECT_ID', 'EPOCH', 'CLASSIFICATION_TYPE'];

function entriesOf({ text, name }: Omm): Entry[] {
  return [...kvnEntries(text, () => {})].map((each) =>
    each.key === 'OBJECT_NAME' ? { ...each, value: name } : each,
  );
}

function ommElement(omm: Omm): string[] {
  const entries = entriesOf(omm);
  const element = ({ key, value }: Entry): string => `<${key}>${escaped(value)}</${key}>`;
  const block = (name: string, keys: string[]): string[] => {
    // A comment belongs to the entry that follows it.
    const ownerOf = (at: number): string => entries.slice(at).find(({ key }) => key !== 'COMMENT')?.key ?? '';
    return [`<${name}>`, ...entries.filter((_, at) => keys.includes(ownerOf(at))).map(element), `</${name}>`];
  };
  const own = entries
    .filter(({ key }) => key.startsWith(OWN))
    .map(
      ({ key, value }) =>
        `<USER_DEFINED parameter="${key.slice(OWN.length)}">${escaped(value)}</USER_DEFINED>`,
    );
  return [
    '<omm id="CCSDS_OMM_VERS" version="2.0">',
    ...block('header', HEADER),
    '<body><segment>',
    ...block('metadata', METADATA),
    '<data>',
    ...block('meanElements', MEAN_ELEMENTS),
    ...block('tleParameters', TLE_PARAMETERS),
    ...['<userDefinedParameters>', ...own, '</userDefinedParameters>'],
    '</data>',
    '</segment></body>',
    '</omm>',
  ];
}

/** CelesTrak's fields in its order, then the fit error. */
function recordOf(omm: Omm): [string, string][] {
  const listed = ['OBJECT_NAME', 'OBJECT_ID', ...MEAN_ELEMENTS, ...TLE_PARAMETERS];
  return entriesOf(omm)
    .filter(({ key }) => listed.includes(key) || key.startsWith(OWN))
    .map(({ key, value }) => [key, TEXTS.includes(key) ? value : withoutUnit(value)]);
}

export function combineOmms(omms: readonly Omm[], form: 'xml' | 'csv' | 'json'): string {
  if (form === 'xml')
    return ['<?xml version="1.0" encoding="UTF-8"?>', '<ndm>', ...omms.flatMap(ommElement), '</ndm>\n'].join(
      '\n',
    );
  const records = omms.map(recordOf);
  if (form === 'csv')
    return writeCsv(
      records[0].map(([key]) => key),
      records.map((record) => record.map(([, value]) => value)),
    );
  const typed = records.map((record) =>
    Object.fromEntries(record.map(([key, value]) => [key, TEXTS.includes(key) ? value : Number(value)])),
  );
  return `${JSON.stringify(typed, null, 2)}\n`;
}
