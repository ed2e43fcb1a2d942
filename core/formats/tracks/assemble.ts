// From what a reader found to finished tracks: sites, frames, errors, joining, cutting and checks.
import type { Observation, Site, Track } from '../../astro/records';
import type { Draft, Frame, Point, Series, Streak } from '../draft';
import { counted, Fault, quote } from '../errors';
import { findListedSite, plainSite } from '../site-lookup';
import { cutAtGaps, DEFAULT_GAP_S } from './cut';
import { frameName, turnToJ2000 } from './frames';
import { DEFAULT_JOIN_GAP_S, joinByMotion } from './join';
import {
  checkAngleUnit,
  checkHorizon,
  noteCopiedTracks,
  noteDaylight,
  noteLongTracks,
  type Sited,
} from './slips';
import { orientStreaks } from './streak-ends';

interface Piece {
  series: Series;
  points: Point[];
}

const pointsOf = (series: Series): Point[] =>
  series.streaks.length > 0 ? series.streaks.flat() : series.points;
const firstOf = (item: Point | Streak): Point => (Array.isArray(item) ? item[0] : item);

/** By the code that the file gives; the empty code stands for the site that the analyst named. */
function lookUpSites(all: readonly Series[], draft: Draft): Map<string, Site | undefined> {
  const { site: chosen } = draft.options;
  const sites = new Map<string, Site | undefined>();
  for (const code of new Set(all.map((series) => series.site))) {
    const name = code || chosen;
    const listed = name
      ? findListedSite(name, draft.context.sites ?? [], code ? draft.siteCodes : 'any')
      : undefined;
    sites.set(code, listed && plainSite(listed));
    if (listed)
      draft.fact('Site', `${listed.code} at ${listed.latDeg}°, ${listed.lonDeg}° east, ${listed.heightM} m`);
    else if (name) draft.understood.unknownSites.push(name);
  }
  if (chosen && !sites.has('') && !sites.has(chosen))
    draft.notes.add(`The file names its own sites, so ${quote(chosen)} is not used.`);
  return sites;
}

function askForSites(draft: Draft): Fault {
  const { unknownSites, points, tracks } = draft.understood;
  const read = `${counted(points, 'point')} in ${counted(tracks, 'track')} could be read`;
  if (unknownSites.length === 0)
    return new Fault(`${read}, but the file gives no site for some or all of them.`, 'Name the site.', {
      option: 'site',
    });
  const names = unknownSites.slice(0, 12).map(quote).join(', ');
  return new Fault(
    `${read}, but ${unknownSites.length === 1 ? `the site ${names} is` : `the sites ${names} are`} unknown.`,
    'Give the position in a site list, such as a CSV file of site,lat_deg,lon_deg,height_m.',
    { option: 'sites' },
  );
}

function completePoints(all: readonly Series[], sites: Map<string, Site | undefined>, draft: Draft): void {
  const { sigmaArcsec } = draft.options;
  const fallback = sigmaArcsec ?? draft.defaultSigmaArcsec;
  const frames = new Set<Frame>();
  let without = 0;
  for (const series of all) {
    const site = sites.get(series.site);
    const points = pointsOf(series);
    series.aberration = draft.options.aberration ?? series.aberration ?? 'astrometric';
    for (const point of points) {
      if (frames.size < 10) frames.add(point.frame);
      if (site) turnToJ2000(point, site, draft);
      if (Number.isNaN(point.sigmaRaArcsec) && Number.isNaN(point.sigmaDecArcsec)) without++;
      point.sigmaRaArcsec ||= point.sigmaDecArcsec || fallback;
      point.sigmaDecArcsec ||= point.sigmaRaArcsec;
    }
  }
  for (const frame of frames) draft.fact('Frame', frameName(frame));
  for (const aberration of new Set(all.map((series) => series.aberration))) {
    draft.fact(
      'Annual aberration',
      aberration === 'removed' ? 'already removed' : 'not removed (astrometric)',
    );
  }
  draft.fact('Errors', without === 0 ? 'from the file' : `${fallback}″ where the file gives none`);
  if (without > 0 && sigmaArcsec === undefined) {
    draft.notes.add(
      `The file gives no error for ${counted(without, 'point')}: a default sigma of ${fallback}″ is assumed (--sigma sets another).`,
    );
  } else if (without === 0 && sigmaArcsec !== undefined) {
    draft.notes.add(`The file gives its own errors, so the sigma of ${sigmaArcsec}″ is not used.`);
  }
}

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

function piecesOf(all: readonly Series[], draft: Draft): Piece[] {
  const { gapS } = draft.options;
  const repeats: number[] = [];
  const lone = { streaks: 0, points: 0 };
  const pieces = all.flatMap((series): Piece[] => {
    if (isPlainTrack(series)) return [{ series, points: series.points }];
    const [streaks, points] = [
      withoutRepeats(series.streaks, repeats),
      withoutRepeats(series.points, repeats),
    ];
    if ((series.id ?? series.label ?? series.segment) === undefined) {
      const joined = joinByMotion(streaks.length > 0 ? streaks : points, gapS ?? DEFAULT_JOIN_GAP_S);
      lone[streaks.length > 0 ? 'streaks' : 'points'] += joined.lone;
      draft.fact('Tracks', 'joined by motion');
      draft.notes.add(
        `Measurements without a track identifier were joined by their motion, into ${counted(joined.tracks.length, 'track')}.`,
      );
      return joined.tracks.map((each) => ({ series, points: each }));
    }
    const oriented = orientStreaks(withoutClashes(streaks, series, draft));
    lone.streaks += oriented.lone;
    const ordered =
      streaks.length > 0
        ? oriented.points.sort((a, b) => a.time - b.time)
        : withoutClashes(points, series, draft);
    // A table's own tracks stand as they are; a message's segments may run all night.
    if (series.id !== undefined && series.segment === undefined)
      return ordered.length > 0 ? [{ series, points: ordered }] : [];
    draft.fact('Tracks', `cut by designation, site and pauses over ${gapS ?? DEFAULT_GAP_S} s`);
    return cutAtGaps(ordered, gapS ?? DEFAULT_GAP_S).map((each) => ({ series, points: each }));
  });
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

/** A name that several tracks share is numbered in time order. */
function identifiers(pieces: readonly Piece[]): string[] {
  const nameOf = ({ series }: Piece): string => series.id ?? series.label ?? '';
  const uses = new Map<string, number>();
  for (const piece of pieces) uses.set(nameOf(piece), (uses.get(nameOf(piece)) ?? 0) + 1);
  const ids = pieces.map(nameOf);
  const shared = [...ids.keys()].filter((at) => !ids[at] || uses.get(ids[at]) !== 1);
  const last = new Map<string, number>();
  for (const at of shared.sort((a, b) => pieces[a].points[0].time - pieces[b].points[0].time)) {
    const name = ids[at];
    let number = last.get(name) ?? 0;
    do ids[at] = name ? `${name}_${++number}` : `S${String(++number).padStart(6, '0')}`;
    while (uses.has(ids[at]));
    last.set(name, number);
  }
  return ids;
}

function observationOf(point: Point): Observation {
  const { time, raDeg, decDeg, sigmaRaArcsec, sigmaDecArcsec, magnitude = NaN, sigmaTimeS = NaN } = point;
  // Catalogues write 99 or −99 for a magnitude that was not measured.
  const observation: Observation =
    Math.abs(magnitude) < 40
      ? { time, raDeg, decDeg, sigmaRaArcsec, sigmaDecArcsec, magnitude }
      : { time, raDeg, decDeg, sigmaRaArcsec, sigmaDecArcsec };
  return Number.isNaN(sigmaTimeS) ? observation : { ...observation, sigmaTimeS };
}

export function assembleTracks(draft: Draft): Track[] {
  const all = [...draft.series.values()];
  const sites = lookUpSites(all, draft);
  completePoints(all, sites, draft);
  const problemsOfLines = draft.problems.length;
  const pieces = piecesOf(all, draft);
  draft.understood.tracks = pieces.length;
  const placed = pieces.flatMap((piece): (Piece & Sited)[] => {
    const site = sites.get(piece.series.site);
    return site ? [{ series: piece.series, points: piece.points, site }] : [];
  });
  if ([...sites.values()].includes(undefined)) {
    // Without a site the frames were not converted, so what the tracks seemed to show is not reported.
    draft.problems.length = problemsOfLines;
    throw askForSites(draft);
  }
  checkAngleUnit(placed, draft);
  checkHorizon(placed, draft);
  const kept = placed.filter(({ points }) => points.length > 0);
  noteDaylight(kept, draft);
  noteCopiedTracks(kept, draft);
  noteLongTracks(kept, draft);
  const ids = identifiers(kept);
  draft.understood.tracks = kept.length;
  draft.understood.points = kept.reduce((sum, { points }) => sum + points.length, 0);
  return kept.map(({ series: { label, aberration = 'astrometric' }, site, points }, at) => {
    const track: Track = { id: ids[at], site, aberration, observations: points.map(observationOf) };
    // Lets the points be collected as their copies are made.
    points.length = 0;
    return label === undefined ? track : { ...track, label };
  });
}
