<!-- @component Where one object will be, and when it can be caught, in the 24 hours from `start`. -->
<script lang="ts">
  import type { Instant } from '../../../core/astro/time';
  import { fieldOutline, regionOutline } from '../../../core/survey/follow-up/sky-region';
  import { spansWhere } from '../../../core/survey/follow-up/spans';
  import type { Prediction, SkyPoint, Telescope } from '../../../core/survey/follow-up/types';
  import type { Subject } from '../../../core/workflows/planning/follow-up';
  import type { SkyLayer } from '../../charts/sky-layer';
  import SkyPlot from '../../charts/SkyPlot.svelte';
  import Facts from '../../components/Facts.svelte';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import { call } from '../../lib/api';
  import { formatAngle, formatChance, formatClock, formatNumber, formatTime } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import ChanceChart from './ChanceChart.svelte';
  import PlanLayout from './PlanLayout.svelte';
  import { formatPointing } from './words';

  interface Props {
    subject: Subject;
    name: string;
    telescope: Telescope;
    start: Instant;
    /** What is shown until the analyst picks another time in the plot. */
    planned?: { time: Instant; pointing: SkyPoint };
  }
  const { subject, name, telescope, start, planned }: Props = $props();

  let time = $derived(planned?.time ?? start);
  const outlook = resource(() => {
    void catalogue.revision;
    const pointing = time === planned?.time ? planned.pointing : undefined;
    // The last answer stays on show while the next is awaited, and must keep its own name and hours.
    const about = { name, start };
    return call('followUp.outlook', { subject, telescope, time, start, pointing }).then((found) => ({
      ...found,
      about,
    }));
  });

  function layersOf({ cloud, region, pointing }: Prediction): SkyLayer[] {
    // A field far larger than the cloud would shrink it to a dot.
    const background = region.semiMajorDeg < telescope.fieldRadiusDeg / 5;
    return [
      { name: 'Samples', kind: 'cloud', points: cloud, background: true },
      { name: '90% region', kind: 'path', points: regionOutline(region), colour: 0 },
      {
        name: 'Field',
        kind: 'path',
        points: fieldOutline(pointing, telescope.fieldRadiusDeg),
        colour: 1,
        background,
      },
    ];
  }

  function factsOf(at: Prediction): { label: string; value: string }[] {
    const axes = [at.region.semiMajorDeg, at.region.semiMinorDeg].map((deg) => formatAngle(2 * 3600 * deg));
    return [
      { label: 'Chance to catch it', value: formatChance(at.catchChance) },
      { label: 'Point at', value: formatPointing(at.pointing) },
      {
        label: 'Moving',
        value: `${formatNumber(at.eastRateArcsecS, 1, '″/s')} east, ${formatNumber(at.northRateArcsecS, 1, '″/s')} north`,
      },
      { label: '90% region', value: axes.join(' by ') },
      { label: 'In the field', value: formatChance(at.inFieldChance) },
      {
        label: 'Up',
        value: `${formatChance(at.upChance)}, at ${formatNumber(at.elevationDeg, 0, '°')}, azimuth ${formatNumber(at.azimuthDeg, 0, '°')}`,
      },
      { label: 'Sunlit', value: formatChance(at.sunlitChance) },
      {
        label: 'Sky',
        value: `${at.dark ? 'Dark' : 'Too bright'}, Sun at ${formatNumber(at.sunElevationDeg, 0, '°')}`,
      },
    ];
  }
</script>

{#if outlook.error}
  <Notice tone="bad">{outlook.error}</Notice>
{:else if !outlook.value}
  <p class="muted">Sampling its orbit…</p>
{:else if 'reason' in outlook.value}
  <Notice tone="warn" title="No prediction.">{outlook.value.reason}</Notice>
{:else}
  {@const {
    about,
    prediction,
    visibility: { steps, windows },
  } = outlook.value}
  {@const spans = windows.map((span) =>
    [span.start, span.end].map((end) => formatClock(end).slice(0, 5)).join(' to '),
  )}
  <PlanLayout stale={outlook.loading}>
    <Panel title="{about.name} at {formatTime(prediction.time).slice(0, 16)} UTC" grow>
      <Facts
        items={[
          ...factsOf(prediction),
          { label: 'Observable', value: spans.join(', ') || 'Not in these 24 hours' },
        ]}
      />
    </Panel>
    <ChanceChart
      title="When to look"
      description="The dark hours are shaded. Click a point to predict for its time."
      start={about.start}
      lines={[
        {
          name: 'Up, sunlit and dark',
          joined: true,
          points: steps.map((step) => ({ time: step.time, chance: step.observableChance })),
        },
        {
          name: 'Caught by the field',
          joined: true,
          points: steps.map((step) => ({ time: step.time, chance: step.catchChance })),
        },
      ]}
      shaded={spansWhere(steps, (step) => step.dark)}
      marked={prediction.time}
      onpick={(picked) => (time = picked)}
    />
    <SkyPlot
      title="Where to look"
      description="Posterior samples of its place, their 90% region and the field."
      layers={layersOf(prediction)}
    />
  </PlanLayout>
{/if}
