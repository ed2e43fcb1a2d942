<script lang="ts">
  import ChartLine from '@lucide/svelte/icons/chart-line';
  import Download from '@lucide/svelte/icons/download';
  import type { ForecastRequest, ForecastState } from '../../../core/api/calls/survey';
  import Button from '../../components/Button.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import ProgressBar from '../../components/ProgressBar.svelte';
  import { call, onEvent } from '../../lib/api';
  import { errorMessage } from '../../lib/errors';
  import { formatDuration, plural } from '../../lib/format';
  import { saveFile } from '../../state/save';
  import { attempt } from '../../state/toasts.svelte';
  import ForecastForm from './ForecastForm.svelte';
  import ForecastResults from './ForecastResults.svelte';

  /** Undefined until the main process has answered. */
  let forecast = $state.raw<ForecastState | null>();
  let asking = $state(false);
  let refusal = $state<string>();

  const flagged = $derived(forecast?.rows.reduce((total, row) => total + row.flaggedTrials, 0) ?? 0);

  $effect(() => {
    void attempt(async () => (forecast = await call('forecast.state')));
    return onEvent('forecast.changed', (state) => (forecast = state));
  });

  function ask(): void {
    refusal = undefined;
    asking = true;
  }

  async function start(request: ForecastRequest): Promise<void> {
    try {
      forecast = await call('forecast.start', request);
      asking = false;
    } catch (error) {
      refusal = errorMessage(error);
    }
  }

  const save = (format: 'csv' | 'html'): Promise<void> =>
    saveFile('Forecast', format, () => call('forecast.text', { format }));
</script>

<Page title="Forecast" description="Simulate, link and score, to see what a cadence would achieve.">
  {#snippet actions()}
    {#if forecast}
      <Button icon={Download} disabled={forecast.done === 0} onclick={() => save('csv')}>
        Save forecast.csv
      </Button>
      <Button icon={Download} disabled={forecast.done === 0} onclick={() => save('html')}>Save report</Button>
      <Button variant="primary" disabled={forecast.status === 'running'} onclick={ask}>New forecast</Button>
    {/if}
  {/snippet}
  {#if forecast === null}
    <EmptyState icon={ChartLine} title="Compare cadences before you observe">
      Each cadence observes a mock sky several times over. Its tracks are linked and then checked against the
      truth. Your catalogue is not touched.
      {#snippet actions()}<Button variant="primary" onclick={ask}>Set up a forecast</Button>{/snippet}
    </EmptyState>
  {:else if forecast}
    {@const { status, done, total, remainingS, request } = forecast}
    {#if status === 'running'}
      <div class="row">
        <div class="grow"><ProgressBar fraction={done / total} label="Forecast" /></div>
        <span class="muted number">
          {done} of {plural(total, 'mock survey')}{remainingS === null
            ? ''
            : `, about ${formatDuration(remainingS)} left`}
        </span>
        <Button small onclick={() => attempt(() => call('forecast.cancel'))}>Stop</Button>
      </div>
    {:else if status !== 'finished'}
      <Notice
        tone={status === 'failed' ? 'bad' : 'warn'}
        title="{status === 'failed' ? 'Failed' : 'Stopped'} after {done} of {plural(total, 'mock survey')}."
      >
        {forecast.error ?? 'The figures are from those alone.'}
        {#snippet actions()}<Button
            small
            onclick={() => attempt(async () => (forecast = await call('forecast.start', request)))}
          >
            Resume
          </Button>{/snippet}
      </Notice>
    {:else if flagged > 0}
      <Notice tone="warn">
        In {flagged} of {plural(total, 'mock survey')} the linker reached a limit on its search, or its chains disagreed.
      </Notice>
    {/if}
    <ForecastResults rows={forecast.rows} />
  {/if}
</Page>

{#if asking}<ForecastForm
    last={forecast?.request}
    {refusal}
    onstart={start}
    onclose={() => (asking = false)}
  />{/if}
