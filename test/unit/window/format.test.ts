import { describe, expect, it } from 'vitest';
import { parseIso } from '../../../core/astro/time';
import {
  formatChance,
  formatDuration,
  formatEstimate,
  formatInterval,
  formatNumber,
  formatLocalTime,
  formatProbability,
  formatSampledProbability,
  formatTime,
} from '../../../renderer/lib/format';

const plain = (text: string) => text.replaceAll('\u00a0', ' ');

describe('digits follow the uncertainty', () => {
  it.each([
    [42180.37, 25.2, 'km', '42,180 ± 25 km'],
    [42180.37, 3960, 'km', '42,200 ± 4,000 km'],
    [1.97612, 0.00234, '°', '1.9761 ± 0.0023°'],
    [0.5, 0.0996, '', '0.50 ± 0.10'],
    [-3.14159, 0.21, '″', '−3.14 ± 0.21″'],
  ])('%d ± %d', (mean, sd, unit, expected) => {
    expect(plain(formatEstimate({ mean, sd }, unit))).toBe(expected);
  });

  it('rounds both ends of an interval alike', () => {
    expect(plain(formatInterval({ low: 42139.44, high: 42221.07 }, 'km'))).toBe('42,139 to 42,221 km');
  });
});

it('never shows a doubt as a certainty', () => {
  expect([0.9996, 0.996, 0.5, 0.004, 0.0004].map(formatProbability)).toEqual([
    '>0.999',
    '0.996',
    '0.50',
    '0.004',
    '<0.001',
  ]);
});

it('shows a dash for what is missing, and no sign on a rounded zero', () => {
  expect([null, NaN, -0.001].map((value) => formatNumber(value, 1))).toEqual(['–', '–', '0.0']);
});

it('picks a unit for a duration', () => {
  expect([34, 2100, 9000, 259200].map((seconds) => plain(formatDuration(seconds)))).toEqual([
    '34 s',
    '35 min',
    '2.5 h',
    '3.0 days',
  ]);
});

it('shows UTC, a leap second included', () => {
  expect(formatTime(parseIso('2016-12-31T23:59:60.2Z'))).toBe('2016-12-31 23:59:60');
});

it('never understates an uncertainty that is cut to fit a column', () => {
  expect(formatEstimate({ mean: 0.0243286, sd: 0.0000071 }, undefined, 5)).toBe('0.02433 ± 0.00001');
  expect(formatEstimate({ mean: 0.227178, sd: 0.000041 }, undefined, 5)).toBe('0.22718 ± 0.00005');
  expect(formatEstimate({ mean: 0.68, sd: 0.111 }, undefined, 5)).toBe('0.68 ± 0.11');
});

it('gives a probability the digits of its error', () => {
  expect(formatSampledProbability({ probability: 0.7312, error: 0.009 })).toEqual({
    probability: '0.731',
    error: '0.009',
  });
  expect(formatSampledProbability({ probability: 0.7312, error: 0.02 })).toEqual({
    probability: '0.73',
    error: '0.02',
  });
  expect(formatSampledProbability({ probability: 0.9999, error: 0 })).toEqual({
    probability: '>0.999',
    error: '<0.001',
  });
});

it('never rounds a chance to a certainty', () => {
  expect([0, 0.002, 0.43, 0.998, 1].map(formatChance)).toEqual(['0%', '<1%', '43%', '>99%', '100%']);
});

it('shows a date that cannot be read as missing', () => {
  expect(formatLocalTime('yesterday')).toBe('–');
});
