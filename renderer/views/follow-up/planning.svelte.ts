import type { Instant } from '../../../core/astro/time';
import type { Telescope } from '../../../core/survey/follow-up/types';
import { call } from '../../lib/api';
import { catalogue } from '../../state/catalogue.svelte';
import { attempt } from '../../state/toasts.svelte';

export interface Plan {
  telescope: Telescope;
  time: Instant;
  night: string;
}

/** The telescope and time that the follow-up page and the review screen share. */
class Planning {
  /** Replaced whole on each change, so that its parts can be sent to the main process as they are. */
  plan = $state.raw<Plan>();
  #madeFor: { path?: string; end?: Instant } = {};

  /** Call it in an effect. New tracks bring new default times; another catalogue brings its own telescope too. */
  follow(): void {
    const path = catalogue.summary?.path;
    const end = catalogue.summary?.span?.end;
    if (end === undefined || (path === this.#madeFor.path && end === this.#madeFor.end)) return;
    if (path !== this.#madeFor.path) this.plan = undefined;
    this.#madeFor = { path, end };
    void attempt(async () => {
      const defaults = await call('followUp.defaults').catch((error: unknown) => {
        // The next visit asks again.
        this.#madeFor = {};
        throw error;
      });
      this.plan = { ...defaults, telescope: this.plan?.telescope ?? defaults.telescope };
    });
  }

  change(part: Partial<Plan>): void {
    if (this.plan) this.plan = { ...this.plan, ...part };
  }

  changeTelescope(part: Partial<Telescope>): void {
    if (this.plan) this.change({ telescope: { ...this.plan.telescope, ...part } });
  }
}

export const planning = new Planning();
