// What one segment of a Tracking Data Message means (CCSDS 503.0-B-2, tables 3-3 and 3-5).
import { earthOrientationAt } from '../../astro/frames';
import type { Instant, TimeScale } from '../../astro/time';
import type { Draft, Frame, Owner } from '../draft';
import { Fault, onLine, quote } from '../errors';
import { unitOf, withoutUnit, type Entry } from '../kvn';
import { findListedSite } from '../site-lookup';
import { isGroundFrame } from '../tracks/frames';
import { checkedLatitude, checkedLongitude, DEGREES_PER } from '../values/angles';
import { readNumber } from '../values/numbers';
import { readStandardTime } from '../values/times';
import { readAngleAsChosen } from './degrees';

export interface Segment {
  line: number;
  meta: Map<string, Entry>;
  data: (Entry & { epoch: string })[];
}

const FRAMES: [RegExp, Frame][] = [
  [/^(?:EME2000|J2000|ICRF\d?|ICRS|GCRF\d?|GCRS)$/, 'j2000'],
  [/^TOD(?:_EARTH)?$/, 'of-date'],
  [/^MOD(?:_EARTH)?$/, 'mean-of-date'],
  [/^TEME(?:OFDATE)?$/, 'teme'],
  [/^B1950$/, 'b1950'],
  [/^ITRF[-\d]*$/, 'earth-fixed'],
];
/** TDB keeps within 2 ms of TT. UT1 is read as UTC, and then corrected. */
const SCALES = new Map<string, TimeScale>(
  Object.entries({
    UTC: 'UTC',
    GMT: 'UTC',
    UT1: 'UTC',
    TAI: 'TAI',
    GPS: 'GPS',
    TT: 'TT',
    TDB: 'TT',
  } as const),
);
const DEGREES = new Map(Object.entries({ '': 1, ...DEGREES_PER }));
const SECONDS = new Map(Object.entries({ '': 1, s: 1, ms: 0.001 }));
const NAMELESS = /^(?:unknown|uct|tbd|n\/?a)$/i;

const word = ({ meta }: Segment, key: string): string => meta.get(key)?.value.toUpperCase() ?? '';

function number(segment: Segment, key: string): number {
  const entry = segment.meta.get(key);
  if (!entry) return 0;
  const unit = unitOf(entry.value) ?? '';
  const factor = (
    /ANGLE|ABERRATION/.test(key) ? DEGREES : key === 'CORRECTION_MAG' ? undefined : SECONDS
  )?.get(unit);
  const value = onLine(entry.line, () => readNumber(withoutUnit(entry.value), key));
  if (factor !== undefined || key === 'CORRECTION_MAG') return value * (factor ?? 1);
  throw unsupported(segment, key, 'Give it in the unit of the standard.');
}

function unsupported(segment: Segment, key: string, remedy: string, option?: 'frame'): Fault {
  const entry = segment.meta.get(key);
  const cause = entry ? `${key} = ${quote(entry.value)} is unsupported.` : `The segment has no ${key}.`;
  return new Fault(cause, remedy, { line: entry?.line ?? segment.line, option });
}

function frameOf(segment: Segment, draft: Draft): Frame {
  if (word(segment, 'ANGLE_TYPE') === 'AZEL') return 'horizontal';
  if (word(segment, 'ANGLE_TYPE') !== 'RADEC')
    throw unsupported(segment, 'ANGLE_TYPE', 'Only RADEC and AZEL angles are read.');
  const frame =
    draft.options.frame ?? FRAMES.find(([names]) => names.test(word(segment, 'REFERENCE_FRAME')))?.[1];
  if (!frame) throw unsupported(segment, 'REFERENCE_FRAME', 'Say which frame the angles are in.', 'frame');
  return frame;
}

/** The path ends at the receiver, but observers often write it backwards, so a known site decides. */
function participantsOf(
  segment: Segment,
  draft: Draft,
): { site: string; receiver: string; label: string | undefined } {
  const name = (index: string): string => {
    const whole = segment.meta.get(`PARTICIPANT_${index}`)?.value ?? '';
    // Some observers put the telescope's position after its name: TRCK1 (Lat: ..., Lon: ..., Alt: ...).
    const code = whole.replace(/(?<=\S) *(?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])$/, '');
    const isSite = (text: string): boolean =>
      findListedSite(text, draft.context.sites ?? [], 'any') !== undefined;
    return code !== whole && !isSite(whole) && (isPlaced(index) || (isSite(code) && /\D/.test(code)))
      ? code
      : whole;
  };
  const isPlaced = (index: string): boolean =>
    /[([].*\blat/i.test(segment.meta.get(`PARTICIPANT_${index}`)?.value ?? '');
  const [sender = '2', receiver = '1'] = word(segment, 'PATH').match(/\d/g)?.slice(-2) ?? [];
  const { site: chosen } = draft.options;
  const known = (index: string): boolean => {
    const site = findListedSite(name(index), draft.context.sites ?? [], 'any');
    // A satellite's number must not be mistaken for the observatory of that number.
    return site !== undefined && (index === receiver || !site.scheme || /\D/.test(site.code));
  };
  const isDesignation = (index: string): boolean => /^\d{5}/.test(name(index)) || NAMELESS.test(name(index));
  const order = [receiver, sender];
  const found = order.find((index) => name(index) === chosen) ?? order.find(known);
  const at = found ?? order.find(isPlaced) ?? order.find((index) => !isDesignation(index)) ?? receiver;
  if (found) draft.fact('Site is', `participant ${at}`);
  else if (chosen) draft.notes.add(`Participant ${quote(name(at))} is taken to be site ${quote(chosen)}.`);
  const label = name(at === receiver ? sender : receiver);
  return {
    site: !found && chosen ? '' : name(at),
    receiver: at,
    label: label && !NAMELESS.test(label) ? label : undefined,
  };
}

/** What has still to be added to the data. */
function correctionsOf(
  segment: Segment,
  receiver: string,
  draft: Draft,
): { timeS: number; angles: number[]; magnitude: number } {
  const applied = word(segment, 'CORRECTIONS_APPLIED');
  const keys = ['ANGLE_1', 'ANGLE_2', 'MAG', 'RECEIVE', 'ABERRATION_YEARLY'];
  // Beside radio data, CORRECTION_RECEIVE and the integration concern the frequencies. Optical observers
  // use them for the time.
  const optical = !segment.data.some(({ key }) => /DOPPLER|FREQ|RANGE/.test(key));
  const values = keys.map((key) =>
    key === 'RECEIVE' && !optical ? 0 : number(segment, `CORRECTION_${key}`),
  );
  if (values.some(Boolean) && applied !== 'YES' && applied !== 'NO') {
    throw unsupported(segment, 'CORRECTIONS_APPLIED', 'It gives corrections, so it must say YES or NO.');
  }
  const [angle1 = 0, angle2 = 0, magnitude = 0, receive = 0] = applied === 'NO' ? values : [];
  if (angle1 || angle2) draft.notes.add("The file's angle corrections had not been applied, and were added.");
  let timeS = -number(segment, `RECEIVE_DELAY_${receiver}`);
  if (optical) {
    const shares: Record<string, number | undefined> = { START: 0.5, END: -0.5 };
    timeS +=
      receive + (shares[word(segment, 'INTEGRATION_REF')] ?? 0) * number(segment, 'INTEGRATION_INTERVAL');
  }
  if (timeS)
    draft.notes.add(
      `Times were moved by ${timeS} s, for the file's CORRECTION_RECEIVE, RECEIVE_DELAY and INTEGRATION_REF.`,
    );
  if (segment.data.some(({ key }) => key === 'CLOCK_BIAS'))
    draft.notes.add('CLOCK_BIAS records are not applied to the times.');
  return { timeS, angles: [angle1, angle2], magnitude };
}

function epochReader(segment: Segment, draft: Draft): (epoch: string) => Instant {
  const system = word(segment, 'TIME_SYSTEM');
  const scale = SCALES.get(system);
  if (!scale)
    throw unsupported(
      segment,
      'TIME_SYSTEM',
      `The systems that are read are ${[...SCALES.keys()].join(', ')}.`,
    );
  draft.fact('Time scale', system);
  return (epoch) => {
    const time = readStandardTime(epoch, scale, draft.context.leapSeconds);
    if (system !== 'UT1') return time;
    const measured = earthOrientationAt(time, draft.context.eop);
    if (!measured)
      throw new Fault(
        'Times in UT1 need Earth-orientation data for their date.',
        'Load an IERS finals file (--eop FILE).',
      );
    return time - measured.ut1MinusUtcS;
  };
}

interface Measurement {
  line: number;
  values: Map<string, number>;
}

/** The two angles and the magnitude of each time. */
function gather(segment: Segment, frame: Frame, draft: Draft): Map<Instant, Measurement> {
  const readEpoch = epochReader(segment, draft);
  const names = frame === 'horizontal' ? ['azimuth', 'elevation'] : ['right ascension', 'declination'];
  const records = new Map<Instant, Measurement>();
  for (const { line, key, epoch, value } of segment.data) {
    if (key !== 'ANGLE_1' && key !== 'ANGLE_2' && key !== 'MAG') continue;
    draft.attempt(line, () => {
      const time = readEpoch(epoch);
      const record = records.get(time) ?? { line, values: new Map<string, number>() };
      records.set(time, record);
      const earlier = record.values.get(key);
      // It stays NaN if anything below is refused, and then its partner is not reported as well.
      record.values.set(key, NaN);
      let measured =
        key === 'MAG'
          ? readNumber(withoutUnit(value), key)
          : readAngleAsChosen(value, key === 'ANGLE_1' ? 'ra' : 'dec', draft);
      // The standard lets either angle run from −180° to 360°.
      if (key === 'ANGLE_2' && measured >= 270 && measured <= 360) measured -= 360;
      if (key === 'ANGLE_1') checkedLongitude(measured, `angle ANGLE_1 (${names[0]})`);
      if (key === 'ANGLE_2') checkedLatitude(measured, `angle ANGLE_2 (${names[1]})`);
      if (earlier !== undefined && earlier !== measured)
        throw new Fault(`${key} is given twice for ${epoch}.`, 'Keep one of the two.');
      record.values.set(key, measured);
    });
  }
  return records;
}

export function readSegment(segment: Segment, index: number, draft: Draft): void {
  if (!segment.data.some(({ key }) => key.startsWith('ANGLE_'))) {
    draft.notes.add('Segments without angles are passed over.');
    return;
  }
  const frame = frameOf(segment, draft);
  const records = gather(segment, frame, draft);
  if (word(segment, 'TIMETAG_REF') === 'TRANSMIT')
    throw unsupported(segment, 'TIMETAG_REF', 'Angles must be tagged with the time of reception.');
  const { site, receiver, label } = participantsOf(segment, draft);
  const corrections = correctionsOf(segment, receiver, draft);
  const id = segment.meta.get('TRACK_ID')?.value || undefined;
  const removed =
    word(segment, 'CORRECTIONS_APPLIED') === 'YES' && number(segment, 'CORRECTION_ABERRATION_YEARLY') !== 0;
  const owner: Owner = {
    site,
    id,
    label,
    // Some observers write a segment for each measurement; those are gathered by their names.
    segment: records.size === 1 && (id ?? label) ? site : String(index),
    aberration: removed || isGroundFrame(frame) ? 'removed' : 'astrometric',
  };
  for (const [time, { line, values }] of records) {
    const [first, second] = [values.get('ANGLE_1'), values.get('ANGLE_2')];
    if (Number.isNaN(first) || Number.isNaN(second) || (first ?? second) === undefined) continue;
    draft.attempt(line, () => {
      if (first === undefined || second === undefined) {
        throw new Fault(
          `There is no ANGLE_${first === undefined ? 1 : 2} for this time.`,
          'Give both angles under the same time tag.',
        );
      }
      draft.add(owner, {
        line,
        frame,
        time: time + corrections.timeS,
        raDeg: checkedLongitude(corrections.angles[0] ? (first + corrections.angles[0]) % 360 : first),
        decDeg: checkedLatitude(second + corrections.angles[1]),
        sigmaRaArcsec: NaN,
        sigmaDecArcsec: NaN,
        magnitude: (values.get('MAG') ?? NaN) + corrections.magnitude,
      });
    });
  }
}
