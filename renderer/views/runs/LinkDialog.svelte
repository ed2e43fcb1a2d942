<script lang="ts">
  import { DEFAULT_LINK_SETTINGS } from '../../../core/inference/types';
  import Button from '../../components/Button.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import Field from '../../components/Field.svelte';
  import { plural } from '../../lib/format';
  import { catalogue } from '../../state/catalogue.svelte';
  import { linking } from '../../state/linking.svelte';
  import { DYNAMICS, ORBIT_PRIORS } from './settings';

  const settings = $state({ ...(catalogue.summary?.latestRun?.settings ?? DEFAULT_LINK_SETTINGS) });
  let fresh = $state(false);

  function close(): void {
    linking.asking = false;
  }

  function start(): void {
    void linking.start($state.snapshot(settings), fresh);
    close();
  }
</script>

<Dialog
  title="Link {plural(catalogue.summary?.tracks ?? 0, 'track')}"
  widthPx={620}
  onclose={close}
  onsubmit={start}
>
  <p class="muted">
    The defaults suit most nights. Every link that you accepted or rejected stays as you decided.
  </p>
  <div class="fields">
    <Field label="Motion" hint={DYNAMICS[settings.dynamics].hint}>
      <select bind:value={settings.dynamics}>
        {#each Object.entries(DYNAMICS) as [value, { label }] (value)}<option {value}>{label}</option>{/each}
      </select>
    </Field>
    <Field label="Orbit prior" hint={ORBIT_PRIORS[settings.orbitPrior].hint}>
      <select bind:value={settings.orbitPrior}>
        {#each Object.entries(ORBIT_PRIORS) as [value, { label }] (value)}<option {value}>
            {label}
          </option>{/each}
      </select>
    </Field>
  </div>
  <div class="sampling">
    <Field label="Sweeps" hint="Four times as many halve the Monte Carlo error.">
      <input type="number" required min="10" max="100000" bind:value={settings.sweeps} />
    </Field>
    <Field label="Chains" hint="They run apart, and must agree for a run to converge.">
      <input type="number" required min="2" max="64" bind:value={settings.chains} />
    </Field>
    <Field label="Seed" hint="The same seed gives the same links.">
      <input type="number" required min="0" bind:value={settings.seed} />
    </Field>
  </div>
  {#if catalogue.summary?.currentRun}
    <label class="row">
      <input type="checkbox" bind:checked={fresh} /> Start afresh, without reusing the work of run {catalogue
        .summary.currentRun.id}
    </label>
  {/if}
  {#snippet actions()}
    <Button variant="quiet" onclick={() => Object.assign(settings, DEFAULT_LINK_SETTINGS)}>
      Restore defaults
    </Button>
    <span class="grow"></span>
    <Button onclick={close}>Cancel</Button>
    <Button variant="primary" type="submit" disabled={!catalogue.summary?.tracks}>Start linking</Button>
  {/snippet}
</Dialog>

<style>
  .sampling {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--space-3);
  }
</style>
