<!-- @component What each column of a table is used for, open to correction. -->
<script lang="ts">
  import { COLUMN_ROLES, type ColumnRole, type Understanding } from '../../../core/formats/types';
  import { ROLE_NAMES } from './choices';
  import type { Waiting } from './queue.svelte';

  const { waiting, columns }: { waiting: Waiting; columns: Understanding['columns'] } = $props();

  function assign(name: string, before: ColumnRole | undefined, role: string): void {
    waiting.choose({
      columns: { ...waiting.options.columns, ...(before && { [before]: '' }), ...(role && { [role]: name }) },
    });
  }
</script>

<table class="plain">
  <thead><tr><th>Column</th><th>Used as</th><th>Unit</th></tr></thead>
  <tbody>
    {#each columns as { name, role, unit }, index (index)}
      <tr>
        <th scope="row"><code>{name}</code></th>
        <td>
          <select
            aria-label="Use of {name}"
            value={role ?? ''}
            onchange={(event) => assign(name, role, event.currentTarget.value)}
          >
            <option value="">Not used</option>
            {#each COLUMN_ROLES as each (each)}<option value={each}>{ROLE_NAMES[each]}</option>{/each}
          </select>
        </td>
        <td>{unit ?? ''}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  code {
    overflow-wrap: anywhere;
  }
</style>
