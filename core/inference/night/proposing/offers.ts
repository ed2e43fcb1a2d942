// Which tracks each kind of seed may claim, as indexes of the sky that are built when first needed.
import type { PreparedTrack } from '../../orbit/track/prepare';
import { indexSky, type FilledPatch } from './sky-index';
import type { Standings } from './standings';

/**
 * `all` are offered to an arc, and `new` to any seed of an earlier run. `loose` are offered to a single
 * track; of those, the `passive` ones are not seeds of this round, and so will not look for it.
 */
export type Offer = 'all' | 'new' | 'loose' | 'passive';

export class Offers {
  private readonly indexes = new Map<Offer, FilledPatch[]>();

  /** `before` served the last round; its index of all tracks still holds if the scene does. */
  constructor(
    readonly tracks: readonly PreparedTrack[],
    readonly standings: Standings,
    before?: Offers,
  ) {
    const all = before?.tracks === tracks && before.indexes.get('all');
    if (all) this.indexes.set('all', all);
  }

  patches(offer: Offer): FilledPatch[] {
    let patches = this.indexes.get(offer);
    if (!patches)
      this.indexes.set(offer, (patches = indexSky(this.tracks, (track) => this.holds(offer, track))));
    return patches;
  }

  private holds(offer: Offer, track: number): boolean {
    const { lnBackground, old, price, loosePrice, seeding } = this.standings;
    if (lnBackground[track] === Infinity) return false;
    if (offer === 'all') return true;
    if (offer === 'new') return old[track] === 0;
    return price[track] <= loosePrice && (offer === 'loose' || seeding[track] === 0);
  }
}
