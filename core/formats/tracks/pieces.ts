// Which measurements make one track: by their names as far as those can be trusted, and else by their motion.
import type { Draft, Point, Series, Streak } from '../draft';
import { counted, quote } from '../errors';
import { cutAtGaps, DEFAULT_GAP_S } from './cut';
import { DEFAULT_JOIN_GAP_S, joinByMotion } from './join';
import { isPlaceholder, isPlaceholderId } from './labels';
import { isSteady } from './motion';
import { orientStreaks } from './streak-ends';

export interface Piece {
  series: Series;
  points: Point[];
}

/** Where this share of the rows have a name to themselves, the names are those of detections. */
const NAMED_ROWS_SHARE = 0.8;
/** Any two points make a line, so it takes more to overrule their names. */
const OVERRULING_POINTS = 3;

const firstOf = (item: Point | Streak): Point => (Array.isArray(item) ? item[0] : item);
const rowsOf = ({ points, streaks }: Series): number => points.length + streaks.length;
const hasPlaceholder = ({ id, label }: Series): boolean =>
  id === undefined ? label !== undefined && isPlaceholder(label) : isPlaceholderId(id);

/** Sorts by time and leaves out exact repeats, whose lines are added to `repeats`. */
function withoutRepeats<Item extends Point | Streak>(items: Item[], repeats: number[]): Item[] {
  const compare = (a: Point, b: Point): number => a.time - b.time || a.raDeg - b.raDeg || a.decDeg - b.decDeg;
  items.sort((a, b) => compare(firstOf(a), firstOf(b)));
  return items.filter((item, at) => {
    const repeated = at > 0 && compare(firstOf(item), firstOf(items[at - 1])) === 0;
    if (repeated) repeats.push(firstOf(item).line);
    return !repeated;
  });
}

/** One object cannot be in two places at once. Neither line can be trusted, so both are reported. */
function withoutClashes<Item extends Point | Streak>(items: Item[], series: Series, draft: Draft): Item[] {
  return items.filter((item, at) => {
    const { time, line } = firstOf(item);
    const other = [items[at - 1], items[at + 1]].find(
      (each: Item | undefined) => each && firstOf(each).time === time,
    );
    if (!other) return true;
    draft.report({
      line,
      cause: `${quote(series.id ?? series.label ?? '')} has another position at the same time, on line ${firstOf(other).line}.`,
      remedy:
        'Remove the duplicate, give each object its own identifier, or restore digits that the times have lost.',
    });
    return false;
  });
}

/** Nearly every track of a large table is in order already, and is spared the copies that mending makes. */
function isPlainTrack({ id, segment, points }: Series): boolean {
  const ordered = points.every((point, at) => at === 0 || point.time > points[at - 1].time);
  return id !== undefined && segment === undefined && points.length > 0 && ordered;
}

class Cutter {
  readonly repeats: number[] = [];
  readonly lone = { streaks: 0, points: 0 };
  /** The first name of a row that was joined to others. */
  overruled: string | undefined;
  /** By site: the measurements whose names say nothing of their object. */
  private readonly loose = new Map<string, Series>();
  private readonly draft: Draft;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  private join(series: Series): Point[][] {
    this.draft.fact('Tracks', 'joined by motion');
    return (['streaks', 'points'] as const).flatMap((kind) => {
      const items = withoutRepeats<Point | Streak>(series[kind], this.repeats);
      const { tracks, lone } = joinByMotion(items, this.draft.options.gapS ?? DEFAULT_JOIN_GAP_S);
      this.lone[kind] += lone;
      return tracks;
    });
  }

  unnamed(series: Series): Piece[] {
    const tracks = this.join(series);
    this.draft.notes.add(
      `Measurements without a track identifier were joined by their motion, into ${counted(tracks.length, 'track')}.`,
    );
    return tracks.map((points) => ({ series, points }));
  }

  named(series: Series): Piece[] {
    if (isPlainTrack(series)) return [{ series, points: series.points }];
    const { draft, repeats } = this;
    const oriented = orientStreaks(withoutClashes(withoutRepeats(series.streaks, repeats), series, draft));
    this.lone.streaks += oriented.lone;
    const ordered = oriented.points
      .concat(withoutClashes(withoutRepeats(series.points, repeats), series, draft))
      .sort((a, b) => a.time - b.time);
    // A table's own tracks stand as they are; a message's segments may run all night.
    if (series.id !== undefined && series.segment === undefined)
      return ordered.length > 0 ? [{ series, points: ordered }] : [];
    return this.cut(ordered).map((points) => ({ series, points }));
  }

  private cut(points: Point[]): Point[][] {
    const { gapS = DEFAULT_GAP_S } = this.draft.options;
    this.draft.fact('Tracks', `cut by designation, site and pauses over ${gapS} s`);
    return cutAtGaps(points, gapS);
  }

  /** Under a placeholder, only a run that moves like one object is a track as it stands. */
  doubted(series: Series): Piece[] {
    const runs = this.cut(withoutRepeats(series.points, this.repeats));
    const steady = new Set(runs.filter((points) => points.length > 1 && isSteady(points)));
    this.loosen(series, runs.filter((points) => !steady.has(points)).flat());
    return [...steady].map((points) => ({ series, points }));
  }

  loosen(series: Series, points = series.points): void {
    const { site, aberration } = series;
    const key = `${site}\0${aberration}`;
    const pool = this.loose.get(key) ?? { site, aberration, points: [], streaks: [] };
    this.loose.set(key, pool);
    for (const point of points) pool.points.push({ ...point, origin: series });
    for (const [a, b] of series.streaks)
      pool.streaks.push([
        { ...a, origin: series },
        { ...b, origin: series },
      ]);
  }

  /** What stays alone keeps its name, and what is joined under a placeholder keeps that. */
  joinLoose(): Piece[] {
    return [...this.loose.values()].flatMap((pool) =>
      (rowsOf(pool) > 0 ? this.join(pool) : []).flatMap((points): Piece[] => {
        const origins = [...new Set(points.map(({ origin = pool }) => origin))];
        const name = quote(origins[0].id ?? origins[0].label ?? '');
        if (origins.every(hasPlaceholder)) {
          this.draft.notes.add(
            'Measurements under a placeholder, which several objects may share, were joined by their motion.',
          );
          return [{ series: origins[0], points }];
        }
        if (origins.length === 1 || points.length < OVERRULING_POINTS)
          return origins.map((series) => ({
            series,
            points: points.filter(({ origin }) => origin === series),
          }));
        this.overruled ??= name;
        return [{ series: pool, points }];
      }),
    );
  }
}

export function piecesOf(all: readonly Series[], draft: Draft): Piece[] {
  const cutter = new Cutter(draft);
  const rows = all.reduce((sum, series) => sum + rowsOf(series), 0);
  const namesRows =
    draft.mayNameRows && all.filter((series) => rowsOf(series) === 1).length >= NAMED_ROWS_SHARE * rows;
  const pieces = all
    .flatMap((series): Piece[] => {
      if ((series.id ?? series.label ?? series.segment) === undefined) return cutter.unnamed(series);
      if (hasPlaceholder(series)) return cutter.doubted(series);
      if (!namesRows || rowsOf(series) > 1) return cutter.named(series);
      cutter.loosen(series);
      return [];
    })
    .concat(cutter.joinLoose());
  const { repeats, lone, overruled } = cutter;
  if (overruled)
    draft.notes.add(
      `The rows have names of their own, such as ${overruled}, so they were joined by their motion.`,
    );
  if (repeats.length > 0)
    draft.notes.add(
      `Left out as exact duplicates: ${counted(repeats.length, 'row')}, such as line ${repeats[0]}.`,
    );
  if (lone.streaks > 0)
    draft.notes.add(
      `For ${counted(lone.streaks, 'lone streak')}, prograde (eastward) motion is assumed to tell which end came first.`,
    );
  if (lone.points > 0)
    draft.notes.add(`Joined to no other, and kept alone: ${counted(lone.points, 'point')}.`);
  return pieces;
}
