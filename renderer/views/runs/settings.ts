// The settings of a run, in the analyst's words.
import type { Dynamics } from '../../../core/astro/records';
import type { OrbitPrior } from '../../../core/inference/types';

interface Choice {
  label: string;
  hint: string;
}

export const DYNAMICS: Record<Dynamics, Choice> = {
  perturbed: {
    label: 'Perturbed',
    hint: "The Earth's shape, the Sun, the Moon and radiation pressure. Needed across nights.",
  },
  'two-body': { label: 'Two-body', hint: 'Kepler orbits. Quicker, and good enough within one night.' },
};

export const ORBIT_PRIORS: Record<OrbitPrior, Choice> = {
  population: {
    label: 'Population',
    hint: 'Known families of orbits. How many objects each holds is learned from your tracks.',
  },
  flat: {
    label: 'Flat',
    hint: 'All orbits with a semi-major axis of 35,000 to 50,000 km count alike. For reference work.',
  },
};
