// Measurements, in each format that they can be written in. The angles are always astrometric J2000.
import type { Track } from '../../astro/records';
import { counted, quote } from '../errors';
import { ASTROMETRIC_COMMENT } from '../observations/tdm';
import { astrometricAngles, tracksTable, writeTracksCsv } from '../tracks-csv';
import { comment, entry, heading, identifierSpeller, message, utc } from './kvn';
import { writeVoTable } from './votable';

/** A TDM has no keyword for errors or for a site's position, so they stand in comments. */
function segment(track: Track, spell: (name: string) => string): string[] {
  const { site, observations } = track;
  const [{ sigmaTimeS }] = observations;
  return [
    '',
    'META_START',
    comment(ASTROMETRIC_COMMENT),
    comment(
      `Site: WGS84 latitude ${site.latDeg} deg, east longitude ${site.lonDeg} deg, height ${site.heightM} m.`,
    ),
    comment(
      `Error of the first point: ${observations[0].sigmaRaArcsec.toPrecision(3)} and ${observations[0].sigmaDecArcsec.toPrecision(3)} arcsec.`,
    ),
    ...(sigmaTimeS === undefined ? [] : [comment(`Error of its time: ${sigmaTimeS} s.`)]),
    entry('TRACK_ID', spell(track.id)),
    entry('TIME_SYSTEM', 'UTC'),
    entry('START_TIME', utc(observations[0].time)),
    entry('STOP_TIME', utc(observations[observations.length - 1].time)),
    entry('PARTICIPANT_1', spell(site.code)),
    entry('PARTICIPANT_2', spell(track.label ?? '') || 'UNKNOWN'),
    entry('MODE', 'SEQUENTIAL'),
    entry('PATH', '2,1'),
    entry('TIMETAG_REF', 'RECEIVE'),
    entry('ANGLE_TYPE', 'RADEC'),
    entry('REFERENCE_FRAME', 'EME2000'),
    'META_STOP',
    'DATA_START',
    ...observations.flatMap((point) => {
      const { raDeg, decDeg } = astrometricAngles(track, point);
      const record = (key: string, value: string | number): string =>
        entry(key, `${utc(point.time)} ${value}`);
      const angles = [
        record('ANGLE_1', raDeg.toFixed(8).replace(/^360/, '0')),
        record('ANGLE_2', decDeg.toFixed(8)),
      ];
      return point.magnitude === undefined ? angles : [...angles, record('MAG', point.magnitude.toFixed(3))];
    }),
    'DATA_STOP',
  ];
}

function writeTdm(tracks: readonly Track[], created: Date): { text: string; notes: string[] } {
  const { spell, changed } = identifierSpeller();
  const text = message(heading('TDM', created).concat(tracks.flatMap((track) => segment(track, spell))));
  const notes = [...changed]
    .slice(0, 1)
    .map(
      ([name, spelled]) =>
        `A TDM holds only short lines of ASCII, so these are percent-encoded, and stay distinct: ${counted(changed.size, 'name')}, such as ${quote(name)}, written ${quote(spelled)}.`,
    );
  return { text, notes };
}

/** The notes say what the format could not hold as it was. */
export function writeObservations(
  tracks: readonly Track[],
  format: 'csv' | 'votable' | 'tdm',
  created: Date,
): { text: string; notes: string[] } {
  if (format === 'csv') return { text: writeTracksCsv(tracks), notes: [] };
  if (format === 'tdm') return writeTdm(tracks, created);
  const { header, rows } = tracksTable(tracks);
  return { text: writeVoTable('observations', header, rows), notes: [] };
}
