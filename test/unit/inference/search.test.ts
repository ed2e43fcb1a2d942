// The real search against one with no gate, cap or shortcut.
import { afterEach, expect, test, vi } from 'vitest';
import { Extender } from '../../../core/inference/night/proposing/extend';
import { FarPairer } from '../../../core/inference/night/proposing/far-pairs';
import { FAMILIES, searchAgainstReference } from '../../support/family-scenes';

const SLOW = { timeout: 120000 };
const worst = (links) => Math.max(...links.map(({ expected, found }) => Math.abs(expected - found)));

afterEach(() => vi.restoreAllMocks());

test.each(
  [
    ...Object.keys(FAMILIES).map((family) => [family, family]),
    ['station-kept', 'drifting', 'fragment'],
    ['navigation', 'transfer', 'light'],
  ].map((families) => [families]),
)('agrees on every link among %s', SLOW, async (families) => {
  const links = await searchAgainstReference(families, 3);
  expect(Math.max(...links.filter(({ same }) => same).map(({ expected }) => expected))).toBeGreaterThan(0.5);
  expect(worst(links)).toBeLessThan(0.05);
});

test.each(['navigation', 'transfer', 'molniya'])(
  'disagrees when %s orbits are shut out',
  SLOW,
  async (family) => {
    vi.spyOn(FarPairer.prototype, 'proposalsFor').mockReturnValue([]);
    expect(worst(await searchAgainstReference([family], 3, [1, 3]))).toBeGreaterThan(0.5);
  },
);

test('disagrees when orbits near GEO are shut out', SLOW, async () => {
  vi.spyOn(FarPairer.prototype, 'proposalsFor').mockReturnValue([]);
  vi.spyOn(Extender.prototype, 'extend').mockReturnValue({
    proposals: [],
    gated: 0,
    crowdedSeeds: 0,
    cappedTurns: 0,
  });
  expect(worst(await searchAgainstReference(['drifting'], 3))).toBeGreaterThan(0.5);
});
