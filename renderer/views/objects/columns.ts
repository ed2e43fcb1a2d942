import type { Snippet } from 'svelte';
import type { ObjectQuery, ObjectRow } from '../../../core/api/contract';
import { GEO_RADIUS_KM } from '../../../core/astro/constants';
import { formatIso } from '../../../core/astro/time';
import { exportOnly, numberColumn, type Column } from '../../components/table/columns';
import { familyName } from '../../lib/families';
import { decimalsFor, formatEstimate, formatNumber, formatTime, MISSING } from '../../lib/format';

export const OBJECT_SORTS: Record<string, NonNullable<ObjectQuery['sort']>> = {
  object_id: 'id',
  name: 'name',
  probability: 'probability',
  tracks: 'tracks',
  a_km: 'a',
  e: 'e',
  i_deg: 'i',
  longitude_deg: 'longitude',
  drift_deg_day: 'drift',
  last_seen: 'lastSeen',
};

/** The drift, to no more digits than the semi-major axis allows: by Kepler's third law, dn/n = −1.5 da/a. */
export function formatDrift({ orbit, driftDegDay }: ObjectRow, unit?: string): string {
  if (!orbit || driftDegDay === null) return MISSING;
  const meanMotionDegDay = 361 * (GEO_RADIUS_KM / orbit.aKm.mean) ** 1.5;
  const sd = (1.5 * meanMotionDegDay * orbit.aKm.sd) / orbit.aKm.mean;
  return formatNumber(driftDegDay, Math.max(0, decimalsFor(sd) - 1), unit);
}

/** What a column has room for. An object's page and a saved table have every digit. */
const MOST_DECIMALS = { aKm: 2, e: 5, iDeg: 4 };

function element(
  key: string,
  name: 'aKm' | 'e' | 'iDeg',
  look: Pick<Column<ObjectRow>, 'label' | 'unit' | 'width'>,
): Column<ObjectRow>[] {
  return [
    {
      key,
      ...look,
      numeric: true,
      value: ({ orbit }) => orbit?.[name].mean,
      text: ({ orbit }) => formatEstimate(orbit?.[name], undefined, MOST_DECIMALS[name]),
    },
    exportOnly(`${key}_sd`, ({ orbit }) => orbit?.[name].sd),
  ];
}

export function objectColumns(
  cells: Record<'name' | 'probability', Snippet<[ObjectRow]>>,
): Column<ObjectRow>[] {
  return [
    { key: 'object_id', label: 'Object', value: ({ designation }) => designation, width: '92px' },
    {
      key: 'name',
      label: 'Name and tags',
      value: ({ name }) => name,
      cell: cells.name,
      width: 'minmax(110px, 2fr)',
    },
    exportOnly('tags', ({ tags }) => tags.join(', ')),
    exportOnly('note', ({ note }) => note),
    exportOnly('status', ({ status }) => status),
    {
      key: 'probability',
      label: 'Probability',
      value: ({ probability }) => probability,
      cell: cells.probability,
      width: '110px',
    },
    { key: 'tracks', label: 'Tracks', value: ({ trackCount }) => trackCount, numeric: true, width: '70px' },
    ...element('a_km', 'aKm', { label: 'a', unit: 'km', width: 'minmax(140px, 1fr)' }),
    ...element('e', 'e', { label: 'e', width: 'minmax(150px, 1fr)' }),
    ...element('i_deg', 'iDeg', { label: 'i', unit: '°', width: 'minmax(140px, 1fr)' }),
    numberColumn(
      { key: 'longitude_deg', label: 'Lon.', unit: '° E', value: (row) => row.longitudeDeg, width: '86px' },
      1,
    ),
    {
      key: 'drift_deg_day',
      label: 'Drift',
      unit: '°/day',
      value: (row) => row.driftDegDay,
      text: (row) => formatDrift(row),
      numeric: true,
      width: '104px',
    },
    exportOnly('family', ({ orbit }) => orbit && familyName(orbit.family)),
    {
      key: 'last_seen',
      label: 'Last seen',
      unit: 'UTC',
      value: (row) => formatIso(row.lastSeen),
      text: (row) => formatTime(row.lastSeen).slice(0, 16),
      numeric: true,
      width: '154px',
    },
  ];
}
