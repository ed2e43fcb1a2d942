import type { Pair } from '../../core/api/contract';

const VIEW_NAMES = [
  'review',
  'objects',
  'tracks',
  'sky',
  'runs',
  'history',
  'import',
  'sites',
  'known',
  'export',
  'follow-up',
  'forecast',
] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

interface Place {
  view: ViewName;
  /** The object whose page is open. */
  objectId?: number;
  /** The link to show in the review screen. */
  pair?: Pair;
  /** Starts a list narrowed to the shared selection. */
  onlySelected?: boolean;
}

const STORAGE_KEY = 'view';
const LONGEST_TRAIL = 50;

class Navigation {
  place = $state.raw<Place>({
    view: VIEW_NAMES.find((name) => name === localStorage.getItem(STORAGE_KEY)) ?? 'review',
  });
  #trail: Place[] = [];

  go(view: ViewName, detail: Omit<Place, 'view'> = {}): void {
    this.#trail = [...this.#trail, this.place].slice(-LONGEST_TRAIL);
    this.#show({ view, ...detail });
  }

  openObject(objectId: number): void {
    this.go('objects', { objectId });
  }

  review({ a, b }: Pair): void {
    this.go('review', { pair: { a, b } });
  }

  back(): void {
    this.#show(this.#trail.pop() ?? { view: this.place.view });
  }

  /** Keys mean nothing in another catalogue. */
  reset(): void {
    this.#trail = [];
    this.#show({ view: 'review' });
  }

  #show(place: Place): void {
    this.place = place;
    localStorage.setItem(STORAGE_KEY, place.view);
  }
}

export const navigation = new Navigation();
