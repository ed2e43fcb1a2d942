// The paper's own sampler: a second way to the linker's posterior, for a handful of tracks.
export { sampleOrbitByRanging } from './orbit-chain';
export { jumpBayesFactor, runProductSpace } from './run';
export * from './types';
