// What can be exported. Both front ends list it from here.

/** `ending` is absent for a table, which is written as CSV or VOTable. */
export const EXPORT_KINDS = {
  opm: {
    label: 'State and covariance (OPM)',
    ending: 'opm',
    about: 'The most probable state in GCRF, with the spread of the posterior.',
  },
  oem: { label: 'Ephemeris (OEM)', ending: 'oem', about: 'States of the most probable orbit at even steps.' },
  tle: {
    label: 'Fitted TLE',
    ending: 'tle',
    about: 'SGP4 elements fitted to the orbit. The line of the name gives the fit error.',
  },
  omm: {
    label: 'Fitted OMM',
    ending: 'omm',
    about: 'The same elements as a CCSDS message, with the fit error.',
  },
  samples: {
    label: 'Posterior samples',
    about: 'Equally weighted orbits: the honest description of a short arc.',
  },
  tdm: {
    label: 'Measurements (TDM)',
    ending: 'tdm',
    about: 'One segment for each track, named for its object.',
  },
  observations: { label: 'Measurements', about: 'One row for each point, in the form that is imported.' },
  objects: { label: 'Objects', about: 'Orbits with their credible intervals, names, tags and notes.' },
  tracks: { label: 'Tracks', about: 'One row for each track, with its object.' },
  links: { label: 'Links', about: 'Pairs of tracks, with their probabilities and decisions.' },
  identities: { label: 'Identities', about: 'Each object with the known object that it most likely is.' },
} satisfies Record<string, { label: string; about: string; ending?: string }>;

export type ExportKind = keyof typeof EXPORT_KINDS;

export const EXPORT_KIND_NAMES = Object.keys(EXPORT_KINDS) as [ExportKind, ...ExportKind[]];
export const ORBIT_KINDS = ['opm', 'oem', 'tle', 'omm', 'samples'] as const;
export type OrbitKind = (typeof ORBIT_KINDS)[number];
export const isOrbitKind = (kind: ExportKind): kind is OrbitKind => ORBIT_KINDS.some((each) => each === kind);

/** The ways to write the OMMs of several objects. */
export const OMM_FORMS = {
  kvn: 'KVN, one message after another',
  xml: 'Combined NDM in XML',
  csv: "CSV, as CelesTrak's",
  json: "JSON, as CelesTrak's",
  files: 'KVN, a file for each object',
};
export type OmmForm = keyof typeof OMM_FORMS;
export const OMM_FORM_NAMES = Object.keys(OMM_FORMS) as [OmmForm, ...OmmForm[]];

/** The standard allows these messages only one object, so several objects make several files. */
export const isOnePerObject = ({ kind, ommForm }: Pick<ExportSettings, 'kind' | 'ommForm'>): boolean =>
  kind === 'opm' || kind === 'oem' || (kind === 'omm' && ommForm === 'files');

export interface ExportSettings {
  kind: ExportKind;
  tableFormat: 'csv' | 'votable';
  /** By default `kvn`. */
  ommForm?: OmmForm | undefined;
  /** TT seconds since J2000. By default each object's last observation. */
  epoch?: number | undefined;
  /** The span of an ephemeris, or of the fit of mean elements. */
  days: number;
  stepS: number;
  samples: number;
}

export const DEFAULT_EXPORT = { tableFormat: 'csv', days: 3, stepS: 300, samples: 1000 } as const;
export const EXPORT_RANGES = { days: [0.01, 60], stepS: [10, 86_400], samples: [20, 100_000] } as const;

export function endingOf({
  kind,
  tableFormat,
  ommForm = 'kvn',
}: Pick<ExportSettings, 'kind' | 'tableFormat' | 'ommForm'>): string {
  if (kind === 'omm' && ommForm !== 'kvn' && ommForm !== 'files') return ommForm;
  const described = EXPORT_KINDS[kind];
  if ('ending' in described) return described.ending;
  return tableFormat === 'csv' ? 'csv' : 'vot';
}

/** For a caller that may leave any setting at its default. */
export type ExportOptions = Partial<Omit<ExportSettings, 'kind'>>;

export interface Exported {
  /** One file, or one for each object where a format holds only one. */
  files: { name: string; text: string }[];
  /** What was written, such as "12 objects". */
  summary: string;
  notes: string[];
}
