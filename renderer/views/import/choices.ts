import type { ColumnRole, OPTION_CHOICES, ReadOptions } from '../../../core/formats/types';

type Listed = keyof typeof OPTION_CHOICES;

interface Described {
  label: string;
  /** Shown only for tables, since the field's formats fix these matters themselves. */
  ofTables?: boolean;
}

export type Choice = Described &
  (
    | { key: Listed; values: Record<string, string> }
    | {
        key: Exclude<keyof ReadOptions, Listed | 'columns' | 'skipBadLines'>;
        unit?: string;
        placeholder: string;
      }
  );

/** A choice with a unit is a number. */
export const CHOICES: Choice[] = [
  {
    key: 'aberration',
    label: 'Annual aberration',
    values: { astrometric: 'Not removed (astrometric)', removed: 'Already removed' },
  },
  { key: 'site', label: 'Site, if none is given', placeholder: 'Code, such as X05' },
  { key: 'sigmaArcsec', label: 'Error, if none is given', unit: '″', placeholder: 'Default' },
  {
    key: 'timeScale',
    label: 'Time scale',
    ofTables: true,
    values: { utc: 'UTC', tai: 'TAI', tt: 'TT', gps: 'GPS' },
  },
  { key: 'utcOffsetHours', label: 'Clock ahead of UTC by', ofTables: true, unit: 'h', placeholder: '0' },
  {
    key: 'timeTag',
    label: 'Times stand for',
    ofTables: true,
    values: { start: 'Exposure start', middle: 'Exposure middle', end: 'Exposure end' },
  },
  { key: 'exposureS', label: 'Exposure', ofTables: true, unit: 's', placeholder: 'From the file' },
  {
    key: 'dateOrder',
    label: 'Order of the date',
    ofTables: true,
    values: { dmy: 'Day first', mdy: 'Month first' },
  },
  {
    key: 'angleUnit',
    label: 'Unit of angles',
    values: { deg: 'Degrees', hours: 'Hours and degrees', rad: 'Radians' },
  },
  {
    key: 'sigmaUnit',
    label: 'Unit of errors',
    ofTables: true,
    values: {
      arcsec: 'Arcseconds',
      mas: 'Milliarcseconds',
      arcmin: 'Arcminutes',
      deg: 'Degrees',
      rad: 'Radians',
    },
  },
  {
    key: 'frame',
    label: 'Frame',
    values: { j2000: 'J2000', 'of-date': 'True of date', teme: 'TEME', b1950: 'B1950' },
  },
  { key: 'gapS', label: 'Pause that ends a track', unit: 's', placeholder: 'Default' },
  { key: 'sheet', label: 'Sheet', ofTables: true, placeholder: 'The one that fits' },
  { key: 'encoding', label: 'Encoding', placeholder: 'Such as windows-1251' },
];

export const ROLE_NAMES: Record<ColumnRole, string> = {
  track: 'Track identifier',
  label: 'Designation',
  site: 'Site',
  date: 'Date',
  time: 'Time',
  start: 'Exposure start',
  middle: 'Exposure middle',
  end: 'Exposure end',
  exposure: 'Exposure length',
  ra: 'Right ascension',
  dec: 'Declination',
  ra1: 'RA of one end',
  dec1: 'Dec of one end',
  ra2: 'RA of the other end',
  dec2: 'Dec of the other end',
  length: 'Length of the streak',
  positionAngle: 'Position angle of the streak',
  sigma: 'Error',
  sigmaRa: 'Error in RA',
  sigmaDec: 'Error in Dec',
  sigmaTime: 'Error of time',
  magnitude: 'Magnitude',
  aberration: 'Aberration',
};
