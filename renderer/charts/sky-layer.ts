export interface SkyLayer {
  name: string;
  /** `track`: joined marks. `points`: marks. `target`: a ring. `cloud`: faint samples. `path`: a dashed line. */
  kind: 'track' | 'points' | 'target' | 'cloud' | 'path';
  points: readonly { raDeg: number; decDeg: number; label?: string }[];
  /** An index into the palette's series, or grey. The layer's own index unless given. */
  colour?: number | 'faint';
  /** Left out when the view is fitted to the data. */
  background?: boolean;
}
