/** What the analyst reads for each family of orbits. */
export const FAMILY_NAMES: Record<string, string> = {
  'station-kept': 'Station-kept',
  drifting: 'Drifting near GEO',
  fragment: 'Fragments',
  light: 'High area-to-mass',
  broad: 'MEO, transfer and other orbits',
  clutter: 'Clutter',
  flat: 'Any orbit of the flat prior',
};
