// CCSDS Orbit Data Messages (502.0-B-2) in KVN, and fitted TLE.
import { MU_KM3_S2 } from '../../astro/constants';
import { toKeplerian, toState } from '../../astro/elements';
import type { Dynamics, Orbit, State } from '../../astro/records';
import type { Instant } from '../../astro/time';
import type { ElementSet } from '../elements/element-set';
import { writeTleLines } from '../elements/tle';
import { comment, entry, heading, message, utc } from './kvn';

/** What a message says of itself and of its object. */
export interface Subject {
  name: string;
  /** The international designator, or empty. */
  designator: string;
  dynamics: Dynamics;
  created: Date;
  remarks: string[];
}

/** Mean elements, and how closely they follow the orbit from their epoch on. */
export interface FittedElements {
  set: ElementSet;
  spanDays: number;
  rmsKm: number;
  worstKm: number;
}

const AXES = ['X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT'];
const FORCES: Record<Dynamics, string> = {
  'two-body': 'Two-body motion.',
  perturbed: "Forces: the Earth's gravity to degree 2, Sun, Moon, and radiation pressure on a sphere.",
};

function metadata({ name, designator, remarks }: Subject, frame: 'GCRF' | 'TEME'): string[] {
  return [
    ...remarks.map(comment),
    entry('OBJECT_NAME', name),
    entry('OBJECT_ID', designator || 'UNKNOWN'),
    entry('CENTER_NAME', 'EARTH'),
    entry('REF_FRAME', frame),
    entry('TIME_SYSTEM', 'UTC'),
  ];
}

const stateValues = ({ positionKm, velocityKmS }: State): string[] => [
  ...positionKm.map((km) => km.toFixed(6)),
  ...velocityKmS.map((kmS) => kmS.toFixed(9)),
];

/** `covariance` is of the GCRS state, in km and km/s. */
export function writeOpm(subject: Subject, orbit: Orbit, covariance: readonly (readonly number[])[]): string {
  const { aKm, e, iDeg, nodeDeg, perigeeDeg, meanAnomalyDeg } = toKeplerian(orbit.elements);
  const covarianceUnit = (row: number, column: number): string =>
    ['km**2', 'km**2/s', 'km**2/s**2'][Number(row > 2) + Number(column > 2)];
  return message([
    ...heading('OPM', subject.created),
    '',
    ...metadata(subject, 'GCRF'),
    '',
    comment(`The most probable orbit. ${FORCES[subject.dynamics]}`),
    entry('EPOCH', utc(orbit.epoch)),
    ...stateValues(toState(orbit.elements)).map((value, at) =>
      entry(AXES[at], `${value} [${at < 3 ? 'km' : 'km/s'}]`),
    ),
    '',
    entry('SEMI_MAJOR_AXIS', `${aKm.toFixed(6)} [km]`),
    entry('ECCENTRICITY', e.toFixed(10)),
    ...Object.entries({
      INCLINATION: iDeg,
      RA_OF_ASC_NODE: nodeDeg,
      ARG_OF_PERICENTER: perigeeDeg,
      MEAN_ANOMALY: meanAnomalyDeg,
    }).map(([key, deg]) => entry(key, `${deg.toFixed(8)} [deg]`)),
    entry('GM', `${MU_KM3_S2} [km**3/s**2]`),
    '',
    comment(
      'The spread of posterior samples about the state above. For a short arc it is far from Gaussian.',
    ),
    entry('COV_REF_FRAME', 'GCRF'),
    ...AXES.flatMap((rowAxis, row) =>
      AXES.slice(0, row + 1).map((axis, column) =>
        entry(
          `C${rowAxis}_${axis}`,
          `${covariance[row][column].toExponential(15)} [${covarianceUnit(row, column)}]`,
        ),
      ),
    ),
    ...(subject.dynamics === 'perturbed'
      ? ['', entry('USER_DEFINED_CR_AREA_TO_MASS_M2_KG', orbit.areaToMass.toPrecision(6))]
      : []),
  ]);
}

export function writeOem(subject: Subject, states: readonly { time: Instant; state: State }[]): string {
  return message([
    ...heading('OEM', subject.created),
    '',
    'META_START',
    ...metadata(subject, 'GCRF'),
    entry('START_TIME', utc(states[0].time)),
    entry('STOP_TIME', utc(states[states.length - 1].time)),
    entry('INTERPOLATION', 'LAGRANGE'),
    entry('INTERPOLATION_DEGREE', Math.min(7, states.length - 1)),
    'META_STOP',
    '',
    comment(`The most probable orbit. ${FORCES[subject.dynamics]}`),
    ...states.map(({ time, state }) => [utc(time), ...stateValues(state)].join(' ')),
  ]);
}

/** Rounded up, since it is stated as a bound. */
export const boundKm = (km: number): string =>
  km < 99 ? (Math.ceil(100 * km) / 100).toFixed(2) : String(Math.ceil(km));

export function writeOmm(subject: Subject, { set, spanDays, rmsKm, worstKm }: FittedElements): string {
  return message([
    ...heading('OMM', subject.created),
    '',
    ...metadata(subject, 'TEME'),
    entry('MEAN_ELEMENT_THEORY', 'SGP4'),
    '',
    comment(
      `Fit error: within ${boundKm(worstKm)} km of the most probable orbit for ${spanDays} days from the epoch.`,
    ),
    comment('That orbit has an uncertainty of its own, which may be far larger.'),
    entry('EPOCH', utc(set.epoch)),
    entry('MEAN_MOTION', set.revolutionsPerDay.toFixed(8)),
    entry('ECCENTRICITY', set.e.toFixed(7)),
    entry('INCLINATION', set.iDeg.toFixed(4)),
    entry('RA_OF_ASC_NODE', set.nodeDeg.toFixed(4)),
    entry('ARG_OF_PERICENTER', set.perigeeDeg.toFixed(4)),
    entry('MEAN_ANOMALY', set.meanAnomalyDeg.toFixed(4)),
    '',
    entry('EPHEMERIS_TYPE', 0),
    entry('CLASSIFICATION_TYPE', 'U'),
    entry('NORAD_CAT_ID', set.knownId),
    entry('ELEMENT_SET_NO', 999),
    entry('REV_AT_EPOCH', 0),
    entry('BSTAR', set.bstar.toFixed(1)),
    entry('MEAN_MOTION_DOT', '0.0'),
    entry('MEAN_MOTION_DDOT', '0.0'),
    '',
    entry('USER_DEFINED_FIT_ERROR_MAX_KM', boundKm(worstKm)),
    entry('USER_DEFINED_FIT_ERROR_RMS_KM', boundKm(rmsKm)),
    entry('USER_DEFINED_FIT_SPAN_DAYS', spanDays),
  ]);
}

/** A TLE has no room for remarks, so the fit error follows the identifier on the line of the name. */
export function writeFittedTle(identifier: string, { set, spanDays, worstKm }: FittedElements): string {
  return message([`${identifier} FIT ${boundKm(worstKm)}KM ${spanDays}D`, ...writeTleLines(set)]);
}
