// What goes into a reader and what comes out. All of it is plain data that survives a structured clone.
import type { Aberration, EarthOrientation, Site, Track } from '../astro/records';
import type { LeapSeconds } from '../astro/time';

export interface SourceFile {
  /** Shown in messages. The format is told from the content, never from the name. */
  name: string;
  bytes: Uint8Array;
}

/** Whose codes a site list uses: MPC observatory 511 is not sensor 511 of a B3 file. */
export type SiteScheme = 'mpc' | 'cospar';

/** A site of a list. Without a scheme it is the analyst's own and serves every format. */
export interface ListedSite extends Site {
  scheme?: SiteScheme;
  /** How far from this position the site may be, where its list has too few digits to place it. */
  uncertaintyM?: number;
}

/** A track as its file gives it. */
export interface FileTrack extends Track {
  /** Its label was made up for one batch of observations, and means nothing in another file. */
  localLabel?: true;
}

export const COLUMN_ROLES = [
  'track',
  'label',
  'site',
  'date',
  'time',
  'start',
  'middle',
  'end',
  'exposure',
  'ra',
  'dec',
  'ra1',
  'dec1',
  'ra2',
  'dec2',
  'length',
  'positionAngle',
  'sigma',
  'sigmaRa',
  'sigmaDec',
  'sigmaTime',
  'magnitude',
  'aberration',
] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** The values of each option that is a choice among a few. */
export const OPTION_CHOICES = {
  timeScale: ['utc', 'tai', 'tt', 'gps'],
  timeTag: ['start', 'middle', 'end'],
  dateOrder: ['dmy', 'mdy'],
  angleUnit: ['deg', 'hours', 'rad'],
  sigmaUnit: ['arcsec', 'mas', 'arcmin', 'deg', 'rad'],
  frame: ['j2000', 'of-date', 'teme', 'b1950'],
  aberration: ['astrometric', 'removed'],
} as const;

type Choice<K extends keyof typeof OPTION_CHOICES> = (typeof OPTION_CHOICES)[K][number];

/** The analyst's choices for one file. Each is needed only where the file leaves the matter open. */
export interface ReadOptions {
  /** The site of a file that gives none. */
  site?: string;
  /** The error of measurements that give none. */
  sigmaArcsec?: number;
  timeScale?: Choice<'timeScale'>;
  /** How far the clock of a table's zoneless times is ahead of UTC. */
  utcOffsetHours?: number;
  /** The moment of the exposure that a table's times stand for. */
  timeTag?: Choice<'timeTag'>;
  exposureS?: number;
  dateOrder?: Choice<'dateOrder'>;
  /** `hours` is right ascension in hours with declination in degrees. */
  angleUnit?: Choice<'angleUnit'>;
  sigmaUnit?: Choice<'sigmaUnit'>;
  frame?: Choice<'frame'>;
  aberration?: Aberration;
  /** A longer pause between the measurements of one designation starts a new track. */
  gapS?: number;
  /** A WHATWG encoding label, such as `windows-1251`. */
  encoding?: string;
  sheet?: string;
  /** Header names by role, where they are not recognised. An empty name leaves the role unused. */
  columns?: Partial<Record<ColumnRole, string>>;
  /** Leave out the lines that have problems, instead of refusing the file. */
  skipBadLines?: boolean;
}

/** The choices for a list of sites, pointings or element sets. Each serves only where the list leaves it open. */
export interface ListOptions extends ReadOptions {
  /** Of pointings that give none. */
  fieldRadiusDeg?: number;
}

export type ReadOption = keyof ListOptions | 'sites';

/** How each option is spelled on the command line. */
export const OPTION_FLAGS: Record<ReadOption, string> = {
  sites: '--sites FILE',
  site: '--site CODE',
  sigmaArcsec: '--sigma ARCSEC',
  timeScale: '--time-scale utc|tai|tt|gps',
  utcOffsetHours: '--utc-offset HOURS',
  timeTag: '--time-tag start|middle|end',
  exposureS: '--exposure SECONDS',
  dateOrder: '--date-order dmy|mdy',
  angleUnit: '--angle-unit deg|hours|rad',
  sigmaUnit: '--sigma-unit arcsec|mas|arcmin|deg|rad',
  frame: '--frame j2000|of-date|teme|b1950',
  aberration: '--aberration astrometric|removed',
  gapS: '--gap SECONDS',
  encoding: '--encoding NAME',
  sheet: '--sheet NAME',
  columns: '--column ROLE=NAME',
  skipBadLines: '--skip-bad-lines',
  fieldRadiusDeg: '--field-radius DEGREES',
};

/** Auxiliary data that a reading may need. */
export interface ReadContext {
  /** Searched before the built-in sites; of two with one code, the later counts. */
  sites?: readonly ListedSite[];
  /** For azimuth and elevation, and for times in UT1. */
  eop?: EarthOrientation;
  leapSeconds?: LeapSeconds;
}

export interface Problem {
  /** Counted from 1; absent for a problem of the whole file. */
  line?: number | undefined;
  /** A sentence that gives the offending value. */
  cause: string;
  /** A sentence that says what to do. */
  remedy: string;
  option?: ReadOption | undefined;
  /** For a choice between columns: each one's name, with the value of the option that picks it. */
  answers?: { name: string; columns: ReadOptions['columns'] }[];
  /** It stopped the reading, so skipping lines does not help. */
  fatal?: boolean;
  /** Though it asks a question, it leaves the file with nothing to give, and a batch may go on without it. */
  barren?: boolean;
}

/** What a reader made of a file, for the analyst to check. */
export interface Understanding {
  /** Such as "CSV" or "CCSDS TDM (XML)". */
  format: string;
  /** Equal for files of one kind (format and header), under which choices are remembered. */
  signature: string;
  /** Such as "Time scale": "TAI, from the header". */
  facts: Record<string, string>;
  /** Every column of a table, with its use if it has one. */
  columns: { name: string; role?: ColumnRole; unit?: string }[];
  /** The file's own comments and title rows. */
  comments: string[];
  /** Counted even where a site is still unknown and so no track could be made. */
  points: number;
  tracks: number;
  unknownSites: string[];
}

export interface Reading {
  /** From the lines without problems, in order of first appearance. */
  tracks: FileTrack[];
  understood: Understanding;
  /** What was assumed or looks odd. To be shown always. */
  notes: string[];
  /** Those of the notes that bear on the accuracy of the result. */
  warnings: string[];
  problems: Problem[];
}

/** What a list of sites, pointings or element sets held. */
export interface Listing<Item> {
  items: Item[];
  /** What was assumed. To be shown always. */
  notes: string[];
  /** Of the lines that were skipped on request. */
  problems: Problem[];
  /** Of a table: the name of the column that was used for each purpose. */
  columns: Record<string, string>;
}
