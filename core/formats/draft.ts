// What every reader of observations fills in, before sites are looked up and tracks are made.
import type { Aberration, Observation } from '../astro/records';
import type { Instant } from '../astro/time';
import { counted, Fault, quote } from './errors';
import { MAX_PROBLEMS, MAX_ROWS, tooManyRows } from './limits';
import { isMovingDirective, speaksOfClock, speaksOfFrame } from './remarks';
import type { Line } from './text';
import { checkNotRounded } from './tracks/labels';
import type { ListOptions, Problem, ReadContext, ReadOptions, SiteScheme, Understanding } from './types';

/** `of-date` is the true equator and equinox. `equinox` is a mean one, such as that of 1900.0. */
export type Frame =
  NonNullable<ReadOptions['frame']> | 'mean-of-date' | 'horizontal' | 'earth-fixed' | { equinox: Instant };

/** A measurement in its file's frame. An error that the file does not give is NaN. */
export interface Point extends Observation {
  line: number;
  frame: Frame;
  /** The series that it was taken from to be joined by its motion. */
  origin?: Series;
}

/** The two ends of one trail. Their times are the exposure's start and end, but may belong the other way round. */
export type Streak = [Point, Point];

/** Whose measurements these are. With no `id`, `label` or `segment`, they are joined by their motion. */
export interface Owner {
  /** Empty where the file gives none. */
  site: string;
  id?: string | undefined;
  label?: string | undefined;
  /** A part of the file whose measurements are never joined with those of another. */
  segment?: string | undefined;
  aberration?: Aberration | undefined;
  /** The batch of the file within which the label names one object. Absent for a label that holds everywhere. */
  batch?: string | undefined;
}

export interface Series extends Owner {
  points: Point[];
  streaks: Streak[];
}

/** Beyond these, only comments that bear on the values are kept. */
const SHOWN_COMMENTS = 30;

export class Draft {
  readonly understood: Understanding = {
    format: 'Not recognised',
    signature: '',
    facts: {},
    columns: [],
    comments: [],
    points: 0,
    tracks: 0,
    unknownSites: [],
  };
  readonly notes = new Set<string>();
  readonly warnings = new Set<string>();
  readonly problems: Problem[] = [];
  readonly series = new Map<string, Series>();
  /** Whose site codes the format uses. `own` are only the analyst's, and `any` is every list. */
  siteCodes: SiteScheme | 'own' | 'any' = 'any';
  defaultSigmaArcsec = 1;
  /** Where angles claim to be degrees or leave their unit open, and the analyst has not settled it. */
  unprovenDegrees: { place: string; stated: boolean } | undefined;
  /** The unit that the analyst chose in place of the degrees that the format prescribes. */
  overruledUnit: ReadOptions['angleUnit'];
  /** The last digit of the most finely written time and right ascension, where a reader can tell. */
  readonly finest = { timeS: Infinity, angleArcsec: Infinity };
  /** Its names may be those of single detections, as in a stream of alerts. */
  mayNameRows = false;
  /** Lines of words among the records, such as a banner. */
  readonly prose: Line[] = [];
  readonly options: ListOptions;
  readonly context: ReadContext;

  constructor(options: ListOptions, context: ReadContext) {
    this.options = options;
    this.context = context;
  }

  setFormat(format: string): void {
    this.understood.format = format;
    this.understood.signature = format;
  }

  /** A fact with several values, as in a file of mixed frames, lists the first few. */
  fact(name: string, value: string): void {
    const { facts } = this.understood;
    const values = name in facts ? facts[name].split('; ') : [];
    if (values.length < 8 && !values.includes(value)) facts[name] = [...values, value].join('; ');
  }

  comment(text: string): void {
    const { comments } = this.understood;
    if (!text || comments.length >= 2 * SHOWN_COMMENTS || comments.includes(text)) return;
    if (
      comments.length < SHOWN_COMMENTS ||
      [speaksOfClock, speaksOfFrame, isMovingDirective].some((bears) => bears(text))
    )
      comments.push(text.slice(0, 400));
  }

  warn(text: string): void {
    this.notes.add(text);
    this.warnings.add(text);
  }

  writtenTo(what: keyof Draft['finest'], step: number): void {
    if (step < this.finest[what]) this.finest[what] = step;
  }

  passOver(line: Line): void {
    this.prose.push(line);
    this.comment(line.text.trim());
  }

  /** To be called once the whole file is read. */
  noteProse(): void {
    const first = this.prose.at(0);
    if (!first) return;
    this.notes.add(
      `Passed over as words: ${counted(this.prose.length, 'line')}, such as line ${first.line}, ${quote(first.text.trim())}.`,
    );
  }

  report(problem: Problem): void {
    if (this.problems.push(problem) < MAX_PROBLEMS) return;
    throw new Fault(
      `More than ${MAX_PROBLEMS.toLocaleString('en-GB')} lines have problems.`,
      'Mend their common cause.',
    );
  }

  /** Reads one line. What is wrong with it is listed, and the reading goes on. */
  attempt(line: number, read: () => void): void {
    if (this.understood.points > MAX_ROWS) throw tooManyRows();
    try {
      read();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.report({ line, ...error.problem });
    }
  }

  add(owner: Owner, measured: Point | Streak): void {
    const { site, id, label, segment, aberration, batch } = owner;
    // A table's identifier is its own key. The others hold a zero, which no file's text does.
    const key =
      id !== undefined && segment === undefined
        ? id
        : (id === undefined ? [segment, site, label, aberration, batch] : [segment, id]).join('\0');
    let series = this.series.get(key);
    if (!series) {
      if (id !== undefined && !this.options.columns?.track) checkNotRounded(id, 'track');
      if (label !== undefined && !this.options.columns?.label) checkNotRounded(label, 'label');
      series = { site, id, label, segment, aberration, points: [], streaks: [] };
      if (batch !== undefined) series.batch = batch;
      this.series.set(key, series);
    }
    if (series.site.toLowerCase() !== site.toLowerCase() || series.aberration !== owner.aberration) {
      throw new Fault(
        `Track ${quote(id ?? '')} changes its ${series.site === site ? 'aberration' : `site from ${quote(series.site)} to ${quote(site)}`}.`,
        'Give these measurements a track identifier of their own.',
      );
    }
    series.label ??= label;
    if (Array.isArray(measured)) series.streaks.push(measured);
    // A push reserves room for seventeen, and most tracks have four points.
    else if (series.points.length < 4) series.points = series.points.concat(measured);
    else series.points.push(measured);
    this.understood.points += Array.isArray(measured) ? 2 : 1;
  }
}
