export { predictSamples, residuals, sampleAt } from './orbit/sampling/samples';
export { compareTracks, sampleOrbit, type OrbitOptions } from './posterior';
export { expectedObjects, lnPriorDensity } from './prior/prior';
export * from './types';
export { linkTracks } from './link';
export type { LinkHost } from './night/tasks/drivers';
export { reweigh } from './reweigh';
