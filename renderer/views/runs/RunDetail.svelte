<script lang="ts">
  import type { RunRow } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import Facts from '../../components/Facts.svelte';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import { formatCount, formatDuration, formatLocalTime, formatNumber, MISSING } from '../../lib/format';
  import { linking } from '../../state/linking.svelte';
  import FailedFits from './FailedFits.svelte';
  import Learned from './Learned.svelte';
  import { runOutcome } from './outcome';
  import { DYNAMICS, ORBIT_PRIORS } from './settings';

  const { run }: { run: RunRow } = $props();
  const { settings, diagnostics } = $derived(run);
  const outcome = $derived(runOutcome(run));
  const resumable = $derived(run.status !== 'finished' && run.status !== 'running' && !run.pruned);

  /** "pairsGated" becomes "Pairs gated". */
  function inWords(name: string): string {
    return (
      name.charAt(0).toUpperCase() +
      name.slice(1).replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    );
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must take the keyboard) -->
<section class="detail stack" aria-label="Run {run.id}" tabindex="0">
  <Notice tone={outcome.tone} title="{outcome.label}.">
    {outcome.meaning}
    {#snippet actions()}
      {#if resumable}<Button
          small
          variant="primary"
          disabled={Boolean(linking.progress)}
          onclick={() => linking.resume(run.id)}
        >
          Resume
        </Button>{/if}
    {/snippet}
  </Notice>
  {#each diagnostics?.capsHit ?? [] as cap, index (index)}<Notice tone="warn" title="The search hit a limit.">
      {cap}
    </Notice>{/each}
  {#each diagnostics?.warnings ?? [] as warning, index (index)}<Notice tone="warn">{warning}</Notice>{/each}
  <div class="cards">
    <Panel title="Settings and record">
      <Facts
        items={[
          {
            label: 'Model',
            value: `${DYNAMICS[settings.dynamics].label} motion, ${ORBIT_PRIORS[settings.orbitPrior].label.toLowerCase()} prior`,
          },
          {
            label: 'Sampling',
            value: `${settings.chains} chains of ${formatCount(settings.sweeps)} sweeps, seed ${settings.seed}`,
          },
          { label: 'Started', value: formatLocalTime(run.startedAt) },
          ...(run.status === 'running'
            ? []
            : [{ label: 'Took', value: formatDuration(Math.max(1, run.elapsedS)) }]),
          {
            label: 'Earlier work',
            value: run.earlierRunId === null ? 'None reused' : `Built on run ${run.earlierRunId}`,
          },
          { label: 'Version', value: `${run.version}, ${run.runtime}` },
        ]}
      />
    </Panel>
    {#if diagnostics}
      <Panel title="Convergence">
        <Facts
          items={[
            {
              label: 'Worst R-hat',
              value: diagnostics.worstRhat === null ? MISSING : formatNumber(diagnostics.worstRhat, 3),
            },
            {
              label: 'Fewest effective samples',
              value: diagnostics.smallestEss === null ? MISSING : formatCount(diagnostics.smallestEss),
            },
            { label: 'Links not converged', value: formatCount(diagnostics.unconverged.length) },
            { label: 'Failed fits', value: formatCount(diagnostics.failedFits.length) },
            { label: 'Search limits hit', value: formatCount(diagnostics.capsHit.length) },
          ]}
        />
        <p class="muted small">
          {diagnostics.worstRhat === null
            ? 'No link varied in the chains. Small clusters are summed exactly, and need none.'
            : 'An R-hat near 1 means that the chains agree.'}
        </p>
      </Panel>
      <Learned families={diagnostics.families} siteErrors={run.siteErrors} />
      <Panel title="Corrections applied">
        <ul>
          {#each diagnostics.corrections as correction, index (index)}<li>{correction}</li>{/each}
        </ul>
      </Panel>
      <Panel title="Work done">
        <Facts
          items={Object.entries(diagnostics.counters).map(([name, count]) => ({
            label: inWords(name),
            value: formatCount(count),
          }))}
        />
      </Panel>
    {/if}
  </div>
  {#if diagnostics?.failedFits.length}<FailedFits fits={diagnostics.failedFits} />{/if}
</section>

<style>
  .detail {
    overflow: auto;
    gap: var(--space-2);
  }
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(400px, 1fr));
    gap: var(--space-2);
  }
  ul {
    padding-left: var(--space-4);
  }
</style>
