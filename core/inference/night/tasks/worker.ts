// The heavy steps of a run. Each takes plain data and returns plain data that depends on nothing but
// its input and the scene, so it does not matter which thread does it.
import type { Track } from '../../../astro/records';
import { GroupFitter } from '../../orbit/fitting/group-fit';
import { sampleGroup, type SamplingEffort } from '../../orbit/sampling/importance';
import { drawPosterior, type PosteriorDraws } from '../../orbit/sampling/posterior-draws';
import { weighGroup, type FitResult } from '../../orbit/weigh';
import { uniformTrack, type PreparedTrack } from '../../orbit/track/prepare';
import { lnWeightOf, shareIn, type FitRecord } from '../../orbit/fitting/record';
import { fitSingle } from '../../orbit/fitting/single';
import { summarise, toSamples } from '../../orbit/sampling/summary';
import { clusterMarginals, type ClusterMarginals, type ClusterTask } from '../../partition/marginals';
import { Prior } from '../../prior/prior';
import { Random } from '../../random';
import type { OrbitModel, OrbitSamples, OrbitSummary } from '../../types';
import { Extender, type Extension, type Seed } from '../proposing/extend';
import { FarPairer } from '../proposing/far-pairs';
import { Offers } from '../proposing/offers';
import type { Standings } from '../proposing/standings';
import { packProposals, packResults, unpackProposals } from './proposals';

export interface Scene {
  /** In time order. */
  tracks: PreparedTrack[];
  model: OrbitModel;
  seed: number;
}

export interface FittedGroup {
  tracks: readonly number[];
  record: FitRecord;
}

export interface OrbitTask extends FittedGroup {
  /** The observations, if a summary is wanted; otherwise only samples are drawn. */
  observed: Track[] | null;
}

export interface OrbitDraws {
  samples: OrbitSamples | null;
  summary: OrbitSummary | null;
}

const PSEUDO_PRIOR_SAMPLES = 32;
const PSEUDO_PRIOR: SamplingEffort = { effective: 24, mostDraws: 300, mostWork: 2e5, exactForces: false };
const SUMMARY: SamplingEffort = { effective: 100, mostDraws: 1500, mostWork: 5e5, exactForces: false };
const SECOND_TRY: SamplingEffort = { effective: 300, mostDraws: 10000, mostWork: 1e6, exactForces: false };

export class NightWorker {
  private scene!: Scene;
  private fitter!: GroupFitter;
  private offers!: Offers;
  private farPairer!: FarPairer;

  setScene(scene: Scene): void {
    this.scene = { ...scene, tracks: scene.tracks.map(uniformTrack) };
    this.fitter = new GroupFitter(priorFor(scene), scene.model.dynamics);
  }

  setLearned(learned: Prior['learned']): void {
    this.fitter.prior.learned = learned;
  }

  setStandings(standings: Standings): void {
    this.offers = new Offers(this.scene.tracks, standings, this.offers);
    this.farPairer = new FarPairer(
      this.scene.tracks,
      standings,
      this.fitter.prior,
      this.scene.model.dynamics,
    );
  }

  singles(indices: number[]): Float64Array {
    return packResults(
      indices.map((index): FitResult => {
        const outcome = fitSingle(this.scene.tracks[index], this.fitter);
        if (outcome === 'failed') return outcome;
        return this.fitter.lnWeight > -Infinity ? this.fitter.record() : 'no-fit';
      }),
    );
  }

  extend(seeds: Seed[]): Omit<Extension, 'proposals'> & { proposals: Float64Array } {
    const extension = new Extender(this.offers, this.fitter.prior, this.scene.model.dynamics).extend(seeds);
    return { ...extension, proposals: packProposals(extension.proposals) };
  }

  farPairs(tracks: number[]): { proposals: Float64Array; cappedTurns: number } {
    this.farPairer.cappedTurns = 0;
    const proposals = packProposals(tracks.flatMap((own) => this.farPairer.proposalsFor(own)));
    return { proposals, cappedTurns: this.farPairer.cappedTurns };
  }

  fit(proposals: Float64Array): Float64Array {
    return packResults(
      unpackProposals(proposals).map(({ tracks: indices, starts }) => {
        const tracks = this.tracksOf(indices);
        const result = weighGroup(tracks, starts, this.fitter);
        // A breakdown is no answer, so the search for an orbit is made again from nothing.
        return result === 'failed' && starts.length > 0 ? weighGroup(tracks, [], this.fitter) : result;
      }),
    );
  }

  /** For each group, the log of its weight by importance sampling over its weight by Laplace, and the error. */
  refine(groups: (FittedGroup & { effective: number })[]): { lnFactor: number; error: number }[] {
    const { prior } = this.fitter;
    return groups.map(({ tracks, record, effective }) => {
      const effort = { effective, mostDraws: 10 * effective, mostWork: 5e5, exactForces: false };
      const request = { tracks: this.tracksOf(tracks), record, effort };
      const draws = sampleGroup(request, this.fitter, this.randomFor('refine', tracks));
      if (typeof draws === 'string' || draws.effective < 15) return { lnFactor: 0, error: 0.5 };
      const ratio =
        Math.exp(draws.lnWeight - lnWeightOf(record, prior)) + shareIn(record, prior, [prior.clutter]);
      return { lnFactor: Math.log(ratio), error: draws.lnWeightError };
    });
  }

  marginals(tasks: ClusterTask[]): ClusterMarginals[] {
    return tasks.map(clusterMarginals);
  }

  orbits(tasks: OrbitTask[]): OrbitDraws[] {
    const { fitter, scene } = this;
    return tasks.map(({ tracks: indices, record, observed }) => {
      const tracks = this.tracksOf(indices);
      const random = this.randomFor('orbit', indices);
      const attempt = (effort: SamplingEffort): PosteriorDraws | null => {
        const drawn = drawPosterior({ tracks, record, effort }, fitter, random);
        // A sample that has collapsed onto a few draws would state an orbit far too surely.
        return typeof drawn === 'string' || drawn.effective < 4 ? null : drawn;
      };
      const draws = attempt(observed ? SUMMARY : PSEUDO_PRIOR) ?? attempt(SECOND_TRY);
      if (!draws) return { samples: null, summary: null };
      const { epoch, values } = toSamples(draws, PSEUDO_PRIOR_SAMPLES, random);
      return {
        samples: indices.length === 1 ? { epoch, values } : null,
        summary:
          observed && summarise(draws, { tracks: observed, model: scene.model, prior: fitter.prior, random }),
      };
    });
  }

  private tracksOf(indices: readonly number[]): PreparedTrack[] {
    return indices.map((index) => this.scene.tracks[index]);
  }

  private randomFor(purpose: string, tracks: readonly number[]): Random {
    return new Random(this.scene.seed, `${purpose}/${tracks.join()}`);
  }
}

export const priorFor = ({ model, tracks }: Omit<Scene, 'seed'>): Prior =>
  new Prior(model, tracks.at(-1)?.time ?? 0);
