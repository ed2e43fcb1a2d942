<!-- @component The settings of a forecast. It starts from the last request, or from the defaults. -->
<script lang="ts">
  import type { ForecastRequest } from '../../../core/api/calls/survey';
  import { DEFAULT_GRID, FORECAST_SURVEY, formatGap, parseGap } from '../../../core/survey/forecast/plan';
  import Button from '../../components/Button.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import Field from '../../components/Field.svelte';
  import Notice from '../../components/Notice.svelte';
  import { plural } from '../../lib/format';
  import SiteSelect from '../follow-up/SiteSelect.svelte';

  interface Props {
    last?: ForecastRequest;
    /** Why the last attempt to start was refused. */
    refusal?: string;
    onstart: (request: ForecastRequest) => void;
    onclose: () => void;
  }
  const { last, refusal, onstart, onclose }: Props = $props();

  const { cadence, detector, population } = FORECAST_SURVEY;
  const { site, firstNight, exposureS, readoutS, fieldRadiusDeg, blockColumns, blockRows, revisit } = cadence;
  const DEFAULTS = {
    ...{ site, firstNight, exposureS, readoutS, fieldRadiusDeg, blockColumns, blockRows, revisit },
    ...detector,
    debris: population.fragments + population.highAreaToMass,
  };

  function formOf(request?: ForecastRequest): {
    choices: typeof DEFAULTS;
    exposures: string;
    gaps: string;
    trials: number;
    seed: number;
  } {
    const { exposures, gapsMin, trials } = request ?? DEFAULT_GRID;
    return {
      choices: { ...DEFAULTS, ...request?.choices },
      exposures: exposures.join(', '),
      gaps: gapsMin.map(formatGap).join(', '),
      trials,
      seed: request?.seed ?? FORECAST_SURVEY.seed,
    };
  }

  // svelte-ignore state_referenced_locally
  let form = $state(formOf(last));

  const exposures = $derived(form.exposures.split(',').map(Number));
  const gapsMin = $derived(form.gaps.split(',').map((text) => parseGap(text) ?? NaN));
  const exposuresError = $derived(
    exposures.every((n) => Number.isInteger(n) && n >= 1 && n <= 100)
      ? undefined
      : 'Give whole numbers from 1 to 100, such as 2, 3, 4.',
  );
  const gapsError = $derived(
    gapsMin.every((gap) => gap >= 0.1 && gap <= 30 * 1440)
      ? undefined
      : 'Give gaps of up to 30 days, such as 10 min, 4 h, 3 d.',
  );
  const valid = $derived(!exposuresError && !gapsError);

  function submit(): void {
    const { choices, trials, seed } = $state.snapshot(form);
    if (valid) onstart({ choices, exposures, gapsMin, trials, seed });
  }
</script>

<Dialog title="Set up a forecast" widthPx={840} {onclose} onsubmit={submit}>
  <div class="grid">
    <Field label="Exposures in a visit" error={exposuresError}>
      <input required bind:value={form.exposures} />
    </Field>
    <Field label="Revisit gaps" error={gapsError}><input required bind:value={form.gaps} /></Field>
    <Field label="Trials of each">
      <input type="number" required min="1" max="50" bind:value={form.trials} />
    </Field>
    <Field label="Seed"><input type="number" required min="0" bind:value={form.seed} /></Field>

    <h3>Telescope</h3>
    <Field label="Site"><SiteSelect bind:site={form.choices.site} /></Field>
    <Field label="First night">
      <input required pattern="\d\d\d\d-\d\d-\d\d" title="YYYY-MM-DD" bind:value={form.choices.firstNight} />
    </Field>
    <Field label="Exposure" unit="s">
      <input type="number" required min="0.1" max="600" step="any" bind:value={form.choices.exposureS} />
    </Field>
    <Field label="Readout" unit="s">
      <input type="number" required min="0.01" max="600" step="any" bind:value={form.choices.readoutS} />
    </Field>
    <Field label="Field radius" unit="°">
      <input type="number" required min="0.02" max="30" step="any" bind:value={form.choices.fieldRadiusDeg} />
    </Field>
    <Field label="Fields along the belt">
      <input type="number" required min="1" max="100" bind:value={form.choices.blockColumns} />
    </Field>
    <Field label="Fields across it">
      <input type="number" required min="1" max="100" bind:value={form.choices.blockRows} />
    </Field>
    <Field label="A revisit returns to">
      <select bind:value={form.choices.revisit}>
        <option value="belt">The same objects</option>
        <option value="sky">The same stars</option>
      </select>
    </Field>

    <h3>What it sees</h3>
    <Field label="Debris in orbit" hint="Besides some 3,000 satellites and stages.">
      <input type="number" required min="0" max="2000000" bind:value={form.choices.debris} />
    </Field>
    <Field label="Noise" unit="″" hint="Of each streak end, on each axis.">
      <input type="number" required min="0.001" max="600" step="any" bind:value={form.choices.sigmaArcsec} />
    </Field>
    <Field label="Detection rate" hint="For a sunlit object in the field.">
      <input type="number" required min="0" max="1" step="any" bind:value={form.choices.detectionRate} />
    </Field>
    <Field label="False tracks a visit">
      <input
        type="number"
        required
        min="0"
        max="1000"
        step="any"
        bind:value={form.choices.falseTracksPerVisit}
      />
    </Field>
  </div>
  {#if refusal}<Notice tone="bad">{refusal}</Notice>{/if}
  {#snippet actions()}
    <Button variant="quiet" onclick={() => (form = formOf())}>Restore defaults</Button>
    <span class="grow"></span>
    {#if valid}<span class="muted">
        {plural(new Set(exposures).size * new Set(gapsMin).size * form.trials, 'mock survey')}
      </span>{/if}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" type="submit" disabled={!valid}>Run forecast</Button>
  {/snippet}
</Dialog>

<style>
  .grid {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1.2fr) repeat(2, minmax(0, 1fr));
    gap: var(--space-2) var(--space-3);
  }
  h3 {
    grid-column: 1 / -1;
    margin-top: var(--space-1);
  }
</style>
