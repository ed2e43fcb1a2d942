<script lang="ts">
  import type { Site } from '../../../core/astro/records';
  import { call } from '../../lib/api';
  import { resource } from '../../lib/resource.svelte';

  let { site = $bindable() }: { site: Site } = $props();

  const known = resource(() => call('planning.sites'));
  const sites = $derived(
    known.value?.some(({ code }) => code === site.code) ? known.value : [site, ...(known.value ?? [])],
  );
</script>

<select bind:value={() => site.code, (code) => (site = sites.find((other) => other.code === code) ?? site)}>
  {#each sites as { code, name } (code)}<option value={code}>{name ? `${code} ${name}` : code}</option>{/each}
</select>
