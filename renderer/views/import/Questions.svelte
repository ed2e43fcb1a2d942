<!-- @component What stands between a file and its import, each with the means to settle it. -->
<script lang="ts">
  import type { FilePreview } from '../../../core/api/calls/exchange';
  import Button from '../../components/Button.svelte';
  import Notice from '../../components/Notice.svelte';
  import { withoutFlags } from '../../lib/errors';
  import { plural } from '../../lib/format';
  import { loadReference } from '../../state/load-reference';
  import SiteDialog from '../sites/SiteDialog.svelte';
  import ChoiceField from './ChoiceField.svelte';
  import { CHOICES } from './choices';
  import type { Waiting } from './queue.svelte';

  const { waiting, preview }: { waiting: Waiting; preview: FilePreview } = $props();
  const fatal = $derived(preview.problems.find((problem) => problem.fatal));
  const asked = $derived(CHOICES.find(({ key }) => key === fatal?.option));
  let newSite = $state<string>();
</script>

{#if fatal}
  <Notice
    tone={fatal.option ? 'warn' : 'bad'}
    title={fatal.line ? `Line ${fatal.line}: ${fatal.cause}` : fatal.cause}
  >
    {fatal.option === 'sites' ? 'Say where it stands, or load a site list.' : withoutFlags(fatal.remedy)}
    {#snippet actions()}
      {#if asked}<div class="answer"><ChoiceField choice={asked} {waiting} asked /></div>{/if}
      {#each fatal.answers ?? [] as { name, columns }, index (index)}
        <Button onclick={() => waiting.choose({ columns: { ...waiting.options.columns, ...columns } })}>
          Use {name}
        </Button>
      {/each}
      {#if fatal.option === 'sites'}
        <Button onclick={() => loadReference('sites')}>Load a site list…</Button>
        <Button variant="primary" onclick={() => (newSite = preview.understood.unknownSites[0])}>
          Add site…
        </Button>
      {/if}
    {/snippet}
  </Notice>
{:else if preview.problemCount > 0}
  <Notice
    tone={preview.usable ? 'warn' : 'bad'}
    title="{plural(preview.problemCount, 'problem')}, listed below by line"
  >
    {preview.usable ? 'Those lines will be left out.' : 'Nothing is imported until the file is mended.'}
    {#snippet actions()}
      {#if preview.understood.unknownSites.length > 0}
        <Button onclick={() => loadReference('sites')}>Load a site list…</Button>
        <Button onclick={() => (newSite = preview.understood.unknownSites[0])}>Add site…</Button>
      {/if}
      <Button onclick={() => waiting.read()}>Read again</Button>
      {#if preview.skippable}
        <label class="row">
          <input
            type="checkbox"
            checked={waiting.options.skipBadLines}
            onchange={(event) => waiting.choose({ skipBadLines: event.currentTarget.checked })}
          />
          Skip these lines
        </label>
      {/if}
    {/snippet}
  </Notice>
{/if}
{#if preview.remembered}
  <Notice title="Read with the choices that you made for the last file of this kind">
    {#snippet actions()}<Button small onclick={() => waiting.forgetChoices()}>Start afresh</Button>{/snippet}
  </Notice>
{/if}
{#if newSite !== undefined}<SiteDialog site={{ code: newSite }} onclose={() => (newSite = undefined)} />{/if}

<style>
  .answer {
    width: 200px;
  }
</style>
