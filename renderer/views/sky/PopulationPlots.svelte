<!-- @component The linked objects by longitude and drift, and by orbit plane. -->
<script lang="ts">
  import type { PopulationData, SkyData } from '../../../core/api/contract';
  import { designation } from '../../../core/catalog/designation';
  import { turnDeg, unwrapper } from '../../charts/angles';
  import { paddedRange, tickLabel } from '../../charts/options';
  import Segmented from '../../components/Segmented.svelte';
  import { formatNumber, formatProbability, plural } from '../../lib/format';
  import { selection } from '../../state/selection.svelte';
  import { colouringFor, type ColourBy } from './colouring';
  import LinkedPlot from './LinkedPlot.svelte';

  interface Props {
    population: PopulationData;
    sky: SkyData;
    /** The tracks whose objects are shown, if not all. */
    only: ReadonlySet<number> | undefined;
    colourBy: ColourBy;
  }
  const { population, sky, only, colourBy }: Props = $props();

  /** Within about 4,000 km of the geostationary radius. Lower orbits would squeeze the belt into a line. */
  const NEAR_GEO_DEG_DAY = 50;
  let chosenScope = $state<'near' | 'all'>();

  const onlyObjects = $derived(
    only && new Set(sky.objectId.filter((_, item) => only.has(sky.trackId[item]))),
  );
  const all = $derived(
    [...population.objectId.keys()].filter((item) => onlyObjects?.has(population.objectId[item]) ?? true),
  );
  const near = $derived(all.filter((item) => Math.abs(population.driftDegDay[item]) < NEAR_GEO_DEG_DAY));
  const scope = $derived(chosenScope ?? (near.length > 0 ? 'near' : 'all'));
  const items = $derived(scope === 'near' ? near : all);
  const pick = (values: ArrayLike<number>): number[] => items.map((item) => values[item]);
  const longitude = $derived(
    Float64Array.from(population.longitudeDeg, unwrapper(pick(population.longitudeDeg))),
  );
  // The planes of uncontrolled objects trace a loop about a node of 0°.
  const node = $derived(population.nodeDeg.map((value) => turnDeg(value)));

  function describe(item: number): string[] {
    const { objectId, trackCount, probability, longitudeDeg, driftDegDay, iDeg } = population;
    return [
      designation(objectId[item]),
      `${plural(trackCount[item], 'track')}, probability ${formatProbability(probability[item])}`,
      `${formatNumber(longitudeDeg[item], 1, '° E')}, drifting ${formatNumber(driftDegDay[item], 1, '°/day')}`,
      `Inclination ${formatNumber(iDeg[item], 2, '°')}, node ${formatNumber(node[item], 0, '°')}`,
    ];
  }

  function onselect(picked: number[], adding: boolean): void {
    const objectIds = new Set(picked.map((item) => population.objectId[item]));
    const trackIds = [...sky.trackId.filter((_, item) => objectIds.has(sky.objectId[item]))];
    if (adding) selection.add(trackIds, [...objectIds]);
    else selection.set(trackIds, objectIds);
  }

  const shared = $derived({
    colouring: colouringFor(colourBy, { ...population, size: population.trackCount }),
    subject: scope,
    isSelected: (item: number) => selection.objectIds.has(population.objectId[item]),
    describe,
    onselect,
  });
</script>

<div>
  <LinkedPlot
    title="Longitude and drift"
    points={{ items, x: longitude, y: population.driftDegDay }}
    x={{
      name: 'Mean east longitude (°)',
      format: (value) => tickLabel(turnDeg(value)),
      ...paddedRange(pick(longitude), 1),
    }}
    y={{ name: 'Drift (°/day)', ...paddedRange(pick(population.driftDegDay), 1) }}
    {...shared}
  >
    {#snippet actions()}
      <Segmented
        label="Orbits"
        bind:value={() => scope, (value) => (chosenScope = value)}
        options={[
          { value: 'near', label: 'Near GEO', count: near.length },
          { value: 'all', label: 'All linked', count: all.length },
        ]}
      />
    {/snippet}
  </LinkedPlot>
  <LinkedPlot
    title="Orbit planes"
    points={{ items, x: node, y: population.iDeg }}
    x={{ name: 'Ascending node (°)', min: -185, max: 185 }}
    y={{ name: 'Inclination (°)', ...paddedRange([0, ...pick(population.iDeg)], 1) }}
    {...shared}
  />
</div>

<style>
  div {
    display: grid;
    flex: 0.8;
    grid-template: minmax(0, 1fr) / 1fr 1fr;
    gap: var(--space-2);
    min-height: 170px;
  }
</style>
