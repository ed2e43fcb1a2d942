<script lang="ts">
  import type { Fit, ObjectDetail } from '../../../core/api/contract';
  import ResidualPlot from '../../charts/ResidualPlot.svelte';
  import type { SkyLayer } from '../../charts/sky-layer';
  import SkyPlot from '../../charts/SkyPlot.svelte';
  import Burns from '../../components/Burns.svelte';
  import Facts from '../../components/Facts.svelte';
  import OrbitTable from '../../components/OrbitTable.svelte';
  import Panel from '../../components/Panel.svelte';
  import { familyName } from '../../lib/families';
  import { formatDuration, formatNumber, formatTime, plural } from '../../lib/format';
  import { formatDrift } from './columns';
  import ObjectTracks from './ObjectTracks.svelte';

  const { detail, fit }: { detail: ObjectDetail; fit: Extract<Fit, { status: 'ok' }> | undefined } = $props();
  const { object, tracks } = $derived(detail);
  const orbit = $derived(object.orbit ?? fit?.orbit);
  const points = $derived(tracks.flatMap(({ measurements }) => measurements));
  const outliers = $derived((fit?.residuals ?? points).filter(({ outlier }) => outlier).length);

  const layers = $derived(
    tracks.map(({ name, measurements }): SkyLayer => ({
      name,
      kind: 'track',
      points: measurements.map(({ raDeg, decDeg, time }) => ({
        raDeg,
        decDeg,
        label: `${name} at ${formatTime(time)} UTC`,
      })),
    })),
  );
  const facts = $derived([
    ...(orbit
      ? [
          { label: 'Family', value: familyName(orbit.family) },
          { label: 'Epoch', value: `${formatTime(orbit.best.epoch)} UTC` },
        ]
      : []),
    ...(orbit?.unmodelledMS
      ? [
          {
            label: 'Unmodelled forces',
            value: `About ${formatNumber(1000 * orbit.unmodelledMS, orbit.unmodelledMS < 0.001 ? 2 : 0, 'mm/s')} a day`,
          },
        ]
      : []),
    ...(object.longitudeDeg === null
      ? []
      : [
          {
            label: 'Longitude',
            value: `${formatNumber(object.longitudeDeg, 1, '° E')}, drifting ${formatDrift(object, '°/day')}`,
          },
        ]),
    {
      label: 'Arc',
      value: `${plural(points.length, 'point')} in ${formatDuration(points[points.length - 1].time - points[0].time)}; ${plural(outliers, 'outlier')}, ${points.filter(({ excluded }) => excluded).length} excluded`,
    },
    ...(object.labels.length > 0 ? [{ label: "Observers' labels", value: object.labels.join(', ') }] : []),
    ...(object.note ? [{ label: 'Note', value: object.note }] : []),
  ]);
</script>

<div class="layout grow">
  <Panel title="Orbit" grow>
    {#if orbit}
      <OrbitTable {orbit} />
      <Burns {orbit} />
    {/if}
    <Facts items={facts} />
  </Panel>
  <ObjectTracks {detail} />
  <SkyPlot
    title="On the sky"
    description="The object's tracks, in the colours of the list."
    {layers}
    legend={false}
  />
  <ResidualPlot
    residuals={fit?.residuals ?? []}
    trackName={(trackId) => tracks.find(({ id }) => id === trackId)?.name ?? ''}
  />
</div>

<style>
  .layout {
    display: grid;
    grid-template: minmax(0, 1.35fr) minmax(0, 1fr) / minmax(0, 5fr) minmax(0, 6fr);
    gap: var(--space-2);
  }
  @media (max-width: 1180px) {
    .layout {
      flex: none;
      grid-template: auto 200px 220px / repeat(2, minmax(0, 1fr));
    }
    .layout > :global(section) {
      grid-column: span 2;
    }
  }
</style>
