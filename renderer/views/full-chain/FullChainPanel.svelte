<!-- @component The review screen's tab that checks a link and its rivals with the paper's own sampler. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { Candidate } from '../../../core/api/contract';
  import type { RunningCheck } from '../../../core/api/calls/full-chain';
  import Button from '../../components/Button.svelte';
  import Notice from '../../components/Notice.svelte';
  import ProgressBar from '../../components/ProgressBar.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import { call, onEvent } from '../../lib/api';
  import { plural } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { attempt, toasts } from '../../state/toasts.svelte';
  import Comparison from './Comparison.svelte';
  import Traces from './Traces.svelte';
  import { explain, isLink, VERDICT_WORDS } from './words';

  const { candidate }: { candidate: Candidate } = $props();

  const SWEEPS = { Quick: 500, Standard: 2000, Long: 20_000 };
  type Length = keyof typeof SWEEPS;
  const LENGTHS = (Object.keys(SWEEPS) as Length[]).map((value) => ({ value, label: value }));

  const pair = $derived({ a: candidate.link.a, b: candidate.link.b });
  let length = $state<Length>('Standard');
  let ended = $state(0);
  /** Undefined until the first event: a check may have been started before this tab was opened. */
  let live = $state.raw<RunningCheck | null>();
  let mounted = true;

  const outlook = resource(() => {
    void [catalogue.revision, ended];
    return call('fullChain.state', pair);
  });
  const running = $derived(live === undefined ? outlook.value?.running : live);
  const last = $derived(outlook.value?.last);

  $effect(() =>
    onEvent('fullChain.changed', (change) => {
      if (!isLink(change, pair)) return;
      live = change.running;
      if (!change.running) ended++;
    }),
  );
  $effect(() => () => (mounted = false));

  async function check(): Promise<void> {
    const checked = pair;
    const name = `${candidate.link.nameA} → ${candidate.link.nameB}`;
    const verdict = await attempt(() => call('fullChain.check', { ...checked, sweeps: SWEEPS[length] }));
    // The analyst may have gone on to other links meanwhile.
    if (!verdict || mounted) return;
    const { title, tone } = VERDICT_WORDS[verdict];
    toasts.show(`${name}: ${title}`, {
      tone,
      action: { label: 'Show', run: () => navigation.review(checked) },
    });
  }
</script>

{#if outlook.error}
  <Notice tone="bad">{outlook.error}</Notice>
{:else if running}
  <div class="row bar">
    <span class="stage">{running.stage}…</span>
    <div class="grow"><ProgressBar fraction={running.fraction} label="Progress of the check" /></div>
    <Button onclick={() => attempt(() => call('fullChain.cancel', pair))}>Cancel</Button>
  </div>
  <Traces
    traces={running.traces}
    sweeps={running.sweeps}
    collapsed={candidate.link.probability}
    firstTrack={candidate.link.nameA}
  />
{:else if outlook.value}
  {@const { trackNames, obstacle } = outlook.value}
  {#if obstacle}
    <Notice tone="neutral">{obstacle}</Notice>
  {:else}
    <div class="row bar">
      <Button variant={last && !last.stale ? undefined : 'primary'} icon={Play} onclick={check}>
        Check with the full chain
      </Button>
      <Segmented label="Length of the check" options={LENGTHS} bind:value={length} />
      <span class="muted small clip grow" title={trackNames.join(', ')}>
        {plural(trackNames.length, 'track')}: {trackNames.join(', ')}
      </span>
    </div>
  {/if}
  {#if last}
    {@const { title, tone } = VERDICT_WORDS[last.verdict]}
    {#if last.stale}
      <Notice tone="warn" title="Out of date.">
        The run, the decisions or the measurements have changed since this check.
      </Notice>
    {/if}
    <Notice {tone} {title}>{explain(last)}</Notice>
    <Traces
      traces={last.traces}
      sweeps={last.findings.sweeps}
      collapsed={last.findings.links.find((link) => isLink(link, pair))?.collapsed.probability ?? 0}
      firstTrack={candidate.link.nameA}
    />
    <Comparison check={last} />
  {:else if !obstacle}
    <div class="stack muted about">
      <p>
        This link's probability comes from the collapsed sampler, which integrates each orbit out. The full
        chain is the paper's own method: it samples orbits and links together on every measurement, and takes
        no fit or evidence from the other.
      </p>
      <p>
        It weighs this link against its rivals under the same prior and your decisions. If the two answers
        agree, the figure is not an artefact of either sampler. You can go on reviewing while it runs, and its
        verdict is kept with the link.
      </p>
    </div>
  {/if}
{/if}

<style>
  .bar {
    flex: none;
    min-height: 32px;
  }
  .stage {
    min-width: 240px;
  }
  .about {
    max-width: 70ch;
  }
</style>
