<!-- @component Every track, among the stars or over the Earth. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { SkyData } from '../../../core/api/contract';
  import type { Instant } from '../../../core/astro/time';
  import { designation } from '../../../core/catalog/designation';
  import { turnDeg, unwrapper, wrapDeg } from '../../charts/angles';
  import { paddedRange, tickLabel } from '../../charts/options';
  import Segmented from '../../components/Segmented.svelte';
  import { call } from '../../lib/api';
  import { formatProbability, formatTime, plural } from '../../lib/format';
  import { selection } from '../../state/selection.svelte';
  import { colouringFor, type ColourBy } from './colouring';
  import LinkedPlot from './LinkedPlot.svelte';
  import TimeWindow from './TimeWindow.svelte';

  interface Props {
    sky: SkyData;
    /** The tracks to show, if not all. */
    only: ReadonlySet<number> | undefined;
    colourBy: ColourBy;
    legend: Snippet;
  }
  const { sky, only, colourBy, legend }: Props = $props();
  let frame = $state<'stars' | 'earth'>('stars');
  let from = $state<Instant>();
  let to = $state<Instant>();

  const NARROWEST_DEG = 0.2;
  const place = $derived.by(() => {
    if (frame === 'earth')
      return { x: Float64Array.from(sky.longitudeDeg, unwrapper(sky.longitudeDeg)), y: sky.latitudeDeg };
    const x = sky.raDeg.map(unwrapper(sky.raDeg));
    const end = { x: x.map((start, item) => start + turnDeg(sky.endRaDeg[item], start)), y: sky.endDecDeg };
    return { x, y: sky.decDeg, end };
  });
  const xRange = $derived(paddedRange([...place.x, ...(place.end?.x ?? [])], NARROWEST_DEG));
  const yRange = $derived(paddedRange([...place.y, ...(place.end?.y ?? [])], NARROWEST_DEG));
  const items = $derived(
    [...sky.time.keys()]
      .filter((item) => only?.has(sky.trackId[item]) ?? true)
      .filter((item) => sky.time[item] >= (from ?? -Infinity) && sky.time[item] <= (to ?? Infinity)),
  );

  async function describe(item: number): Promise<string[]> {
    const { name, site } = await call('tracks.get', { trackId: sky.trackId[item] });
    const object = `${designation(sky.objectId[item])}: ${plural(sky.objectSize[item], 'track')}, probability ${formatProbability(sky.probability[item])}`;
    return [
      name,
      `${formatTime(sky.time[item])} UTC, from ${site}`,
      sky.objectId[item] ? object : 'Not linked yet',
    ];
  }

  function select(picked: number[], adding: boolean): void {
    const change = {
      trackIds: picked.map((item) => sky.trackId[item]),
      objectIds: picked.map((item) => sky.objectId[item]).filter(Boolean),
    };
    if (adding) selection.add(change.trackIds, change.objectIds);
    else selection.set(change.trackIds, change.objectIds);
  }
</script>

<LinkedPlot
  title="Tracks on the sky"
  points={{ items, ...place }}
  x={frame === 'stars'
    ? { name: 'Right ascension (°)', inverse: true, format: (value) => tickLabel(wrapDeg(value)), ...xRange }
    : {
        name: 'East longitude, at the geostationary radius (°)',
        format: (value) => tickLabel(turnDeg(value)),
        ...xRange,
      }}
  y={{ name: frame === 'stars' ? 'Declination (°)' : 'Latitude (°)', ...yRange }}
  colouring={colouringFor(colourBy, { ...sky, size: sky.objectSize })}
  subject={frame}
  isSelected={(item) => selection.trackIds.has(sky.trackId[item])}
  {describe}
  onselect={select}
>
  {#snippet actions()}
    {@render legend()}
    <Segmented
      label="Frame"
      bind:value={frame}
      options={[
        { value: 'stars', label: 'RA and Dec' },
        { value: 'earth', label: 'Earth-fixed' },
      ]}
    />
  {/snippet}
</LinkedPlot>
<TimeWindow first={sky.time[0]} last={sky.time[sky.time.length - 1]} bind:from bind:to />
