import { z } from 'zod';
import { populationData, skyData } from '../../catalog/plots';
import { listTracks, trackDetail, trackRows } from '../../catalog/tracks';
import type { TrackCalls } from '../calls/workbench';
import type { Handlers } from '../context';
import { key, none, trackQuery } from './schemas';

export const trackHandlers: Handlers<TrackCalls> = {
  'tracks.list': { args: trackQuery, run: ({ catalog }, query) => listTracks(catalog, query) },
  'tracks.get': {
    args: z.object({ trackId: key }),
    run: ({ catalog }, { trackId }) => trackDetail(catalog, trackRows(catalog, [trackId])[0]),
  },
  'plots.sky': { args: none, run: ({ catalog }) => skyData(catalog) },
  'plots.population': { args: none, run: ({ catalog }) => populationData(catalog) },
};
