import { linkTracks } from '../inference/index';
import type { LinkProblem, LinkResult } from '../inference/types';
import type { JobContext } from './types';

export function link(problem: LinkProblem, context: JobContext): Promise<LinkResult> {
  return linkTracks(problem, context);
}
