// From what a reader found to finished tracks: sites, frames, errors, joining, cutting and checks.
import type { Observation, Site } from '../../astro/records';
import type { Draft, Frame, Point, Series } from '../draft';
import { coverageWarning } from '../earth-orientation';
import { counted, Fault, quote } from '../errors';
import { findListedSite, plainSite } from '../site-lookup';
import { checkedErrorArcsec } from '../tables/angle-columns';
import type { FileTrack } from '../types';
import { frameName, turnToJ2000 } from './frames';
import { checkNotTruncated } from './labels';
import { piecesOf, type Piece } from './pieces';
import {
  checkAngleUnit,
  checkDigits,
  checkGroundAngles,
  checkHorizon,
  noteCopiedTracks,
  noteDaylight,
  noteLongTracks,
  noteVaguePoints,
  type Sited,
} from './slips';

interface Place {
  site: Site;
  /** The parallax, at geosynchronous height, of the doubt about where the site is. */
  doubtArcsec: number;
}

/** By the code that the file gives. Undefined for a site that is unknown. */
type Places = Map<string, Place | undefined>;

const ARCSEC_PER_M = 206_265 / 36_000_000;

const pointsOf = ({ points, streaks }: Series): Point[] =>
  streaks.length > 0 ? points.concat(streaks.flat()) : points;

/** The empty code stands for the site that the analyst named. */
function lookUpSites(all: readonly Series[], draft: Draft): Places {
  const { site: chosen } = draft.options;
  const sites: Places = new Map();
  for (const code of new Set(all.map((series) => series.site))) {
    const name = code || chosen;
    const listed = name
      ? findListedSite(name, draft.context.sites ?? [], code ? draft.siteCodes : 'any')
      : undefined;
    const { uncertaintyM = 0 } = listed ?? {};
    const doubtArcsec = uncertaintyM * ARCSEC_PER_M;
    sites.set(code, listed && { site: plainSite(listed), doubtArcsec });
    if (listed && uncertaintyM > 0) {
      draft.warn(
        `Site ${quote(listed.code)} is listed with too few digits, and may be ${(uncertaintyM / 1000).toPrecision(2)} km from there, so ${doubtArcsec.toPrecision(2)}″ is added in quadrature to its errors. Give its position in a site list (--sites FILE).`,
      );
    }
    if (listed)
      draft.fact('Site', `${listed.code} at ${listed.latDeg}°, ${listed.lonDeg}° east, ${listed.heightM} m`);
    else if (name) draft.understood.unknownSites.push(name);
  }
  if (chosen && !sites.has('') && !sites.has(chosen))
    draft.notes.add(`The file names its own sites, so ${quote(chosen)} is not used.`);
  return sites;
}

const SITE_REMEDY = 'Give the position in a site list, such as a CSV file of site,lat_deg,lon_deg,height_m.';

function askForSites(draft: Draft): Fault {
  const { unknownSites, points, tracks } = draft.understood;
  const read = `${counted(points, 'point')} in ${counted(tracks, 'track')} could be read`;
  if (unknownSites.length === 0)
    return new Fault(`${read}, but the file gives no site for them.`, 'Name the site.', { option: 'site' });
  const names = unknownSites.slice(0, 12).map(quote).join(', ');
  return new Fault(
    `${read}, but ${unknownSites.length === 1 ? `the site ${names} is` : `the sites ${names} are`} unknown.`,
    SITE_REMEDY,
    { option: 'sites', barren: true },
  );
}

/** Beside sites that are known, an unknown one is a problem of its own lines, however many those are. */
function reportUnplaced(series: Series, draft: Draft): void {
  const name = series.site || draft.options.site;
  const { problem } = name
    ? new Fault(`The site ${quote(name)} is unknown.`, SITE_REMEDY, { option: 'sites' })
    : new Fault('The line gives no site.', 'Name the site.', { option: 'site' });
  for (const line of new Set(pointsOf(series).map((point) => point.line)))
    draft.problems.push({ line, ...problem });
}

function completePoints(all: readonly Series[], sites: Places, draft: Draft): void {
  const { sigmaArcsec } = draft.options;
  const fallback = checkedErrorArcsec(sigmaArcsec ?? draft.defaultSigmaArcsec);
  const frames = new Set<Frame>();
  let without = 0;
  for (const series of all) {
    const { site, doubtArcsec = 0 } = sites.get(series.site) ?? {};
    const points = pointsOf(series);
    series.aberration = draft.options.aberration ?? series.aberration ?? 'astrometric';
    for (const point of points) {
      if (frames.size < 10) frames.add(point.frame);
      if (site) turnToJ2000(point, site, draft);
      if (Number.isNaN(point.sigmaRaArcsec) && Number.isNaN(point.sigmaDecArcsec)) without++;
      point.sigmaRaArcsec ||= point.sigmaDecArcsec || fallback;
      point.sigmaDecArcsec ||= point.sigmaRaArcsec;
      if (doubtArcsec === 0) continue;
      point.sigmaRaArcsec = Math.hypot(point.sigmaRaArcsec, doubtArcsec);
      point.sigmaDecArcsec = Math.hypot(point.sigmaDecArcsec, doubtArcsec);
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

/** A label that is good for one batch is prefixed with its batch where an earlier one of the file has it too. */
function labeller(): (series: Series) => Pick<FileTrack, 'label' | 'localLabel'> | undefined {
  const firstBatches = new Map<string, string>();
  return ({ label, batch }) => {
    if (label === undefined) return undefined;
    if (batch === undefined) return { label };
    if (!firstBatches.has(label)) firstBatches.set(label, batch);
    return { label: firstBatches.get(label) === batch ? label : `${batch}:${label}`, localLabel: true };
  };
}

function* namesOf(all: readonly Series[], key: 'id' | 'label'): Generator<string> {
  for (const { [key]: name } of all) if (name !== undefined) yield name;
}

export function assembleTracks(draft: Draft): FileTrack[] {
  const read = [...draft.series.values()];
  const { columns = {} } = draft.options;
  if (!columns.track) checkNotTruncated(namesOf(read, 'id'), 'track');
  if (!columns.label) checkNotTruncated(namesOf(read, 'label'), 'label');
  checkDigits(draft);
  checkGroundAngles(read, draft);
  const sites = lookUpSites(read, draft);
  const anyKnown = [...sites.values()].some(Boolean);
  const all = anyKnown ? read.filter(({ site }) => sites.get(site)) : read;
  completePoints(all, sites, draft);
  const problemsOfLines = draft.problems.length;
  const pieces = piecesOf(all, draft);
  draft.understood.tracks = pieces.length;
  if (!anyKnown) {
    // Without a site the frames were not converted, so what the tracks seemed to show is not reported.
    draft.problems.length = problemsOfLines;
    throw askForSites(draft);
  }
  const placed = pieces.flatMap((piece): (Piece & Sited)[] => {
    const site = sites.get(piece.series.site)?.site;
    return site ? [{ series: piece.series, points: piece.points, site }] : [];
  });
  checkAngleUnit(placed, draft);
  checkHorizon(placed, draft);
  for (const series of read) if (!sites.get(series.site)) reportUnplaced(series, draft);
  const kept = placed.filter(({ points }) => points.length > 0);
  noteDaylight(kept, draft);
  noteCopiedTracks(kept, draft);
  noteLongTracks(kept, draft);
  noteVaguePoints(kept, draft);
  const ids = identifiers(kept);
  const labelOf = labeller();
  draft.understood.tracks = kept.length;
  draft.understood.points = kept.reduce((sum, { points }) => sum + points.length, 0);
  const tracks = kept.map(({ series, site, points }, at) => {
    const { aberration = 'astrometric' } = series;
    const track: FileTrack = { id: ids[at], site, aberration, observations: points.map(observationOf) };
    // Lets the points be collected as their copies are made.
    points.length = 0;
    return Object.assign(track, labelOf(series));
  });
  const uncovered = coverageWarning(tracks, draft.context.eop);
  if (uncovered) draft.warn(uncovered);
  return tracks;
}
