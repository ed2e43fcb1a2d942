<!-- @component The telescope, and the night or the time, that a plan is for. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { formatIso, parseIso, type Instant } from '../../../core/astro/time';
  import Field from '../../components/Field.svelte';
  import { formatTime } from '../../lib/format';
  import { planning, type Plan } from './planning.svelte';
  import SiteSelect from './SiteSelect.svelte';

  const { plan, when, children }: { plan: Plan; when: 'night' | 'time'; children?: Snippet } = $props();

  /** A value that is out of range or half typed changes nothing. */
  const ifValid =
    (use: (input: HTMLInputElement) => void) =>
    ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
      if (currentTarget.checkValidity()) use(currentTarget);
    };

  /** Typed as ISO text: the native pickers follow the locale, in which 09/02 may be either month. */
  const ifTime =
    (use: (time: Instant) => void) =>
    ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
      try {
        const time = parseIso(input.value);
        input.setCustomValidity('');
        use(time);
      } catch {
        input.setCustomValidity(`Write it as ${input.placeholder}.`);
        input.reportValidity();
      }
    };
</script>

<div class="bar">
  <Field label="Site">
    <SiteSelect bind:site={() => plan.telescope.site, (site) => planning.changeTelescope({ site })} />
  </Field>
  {#if when === 'night'}
    <Field label="Evening of">
      <input
        required
        placeholder="YYYY-MM-DD"
        value={plan.night}
        onchange={ifTime((time) => planning.change({ night: formatIso(time).slice(0, 10) }))}
      />
    </Field>
  {:else}
    <Field label="From" unit="UTC">
      <input
        required
        placeholder="YYYY-MM-DD hh:mm"
        value={formatTime(plan.time).slice(0, 16)}
        onchange={ifTime((time) => planning.change({ time }))}
      />
    </Field>
  {/if}
  <Field label="Field radius" unit="°">
    <input
      type="number"
      required
      min="0.001"
      max="60"
      step="any"
      value={plan.telescope.fieldRadiusDeg}
      onchange={ifValid(({ valueAsNumber }) => planning.changeTelescope({ fieldRadiusDeg: valueAsNumber }))}
    />
  </Field>
  <Field label="Min. elevation" unit="°">
    <input
      type="number"
      required
      min="0"
      max="89"
      step="any"
      value={plan.telescope.minElevationDeg}
      onchange={ifValid(({ valueAsNumber }) => planning.changeTelescope({ minElevationDeg: valueAsNumber }))}
    />
  </Field>
  <Field label="Dark from">
    <select
      bind:value={
        () => plan.telescope.maxSunElevationDeg,
        (maxSunElevationDeg) => planning.changeTelescope({ maxSunElevationDeg })
      }
    >
      {#each [-6, -12, -18] as deg (deg)}<option value={deg}>Sun at −{-deg}°</option>{/each}
    </select>
  </Field>
  <div class="row">{@render children?.()}</div>
</div>

<style>
  .bar {
    display: grid;
    flex: none;
    grid-template-columns: minmax(90px, 200px) 140px repeat(2, minmax(94px, 110px)) 116px minmax(
        min-content,
        1fr
      );
    gap: var(--space-2);
    align-items: end;
  }
  .row {
    justify-content: end;
    height: var(--control-height);
    white-space: nowrap;
  }
</style>
