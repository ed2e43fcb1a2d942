import type { Snippet } from 'svelte';
import type { TrackQuery, TrackRow } from '../../../core/api/contract';
import { designation } from '../../../core/catalog/designation';
import { numberColumn, START_COLUMN, type Column } from '../../components/table/columns';

export const TRACK_SORTS: Record<string, NonNullable<TrackQuery['sort']>> = {
  track_id: 'name',
  time: 'time',
  site: 'site',
  points: 'points',
  ra_deg: 'ra',
  dec_deg: 'dec',
  object_id: 'object',
};

export function trackColumns(cells: Record<'object' | 'status', Snippet<[TrackRow]>>): Column<TrackRow>[] {
  const columns: Column<TrackRow>[] = [
    { key: 'track_id', label: 'Track', value: (row) => row.name, width: 'minmax(100px, 1.4fr)' },
    { key: 'label', label: "Observer's label", value: (row) => row.label, width: 'minmax(120px, 1fr)' },
    { key: 'site', label: 'Site', value: (row) => row.site, width: 'minmax(60px, 0.6fr)' },
    START_COLUMN,
    numberColumn({
      key: 'length_s',
      label: 'Length',
      unit: 's',
      value: (row) => row.end - row.start,
      width: '84px',
    }),
    numberColumn({ key: 'points', label: 'Points', value: (row) => row.points, width: '72px' }),
    numberColumn({ key: 'ra_deg', label: 'RA', unit: '°', value: (row) => row.raDeg, width: '88px' }, 4),
    numberColumn({ key: 'dec_deg', label: 'Dec', unit: '°', value: (row) => row.decDeg, width: '88px' }, 4),
    numberColumn({ key: 'magnitude', label: 'Mag', value: (row) => row.magnitude, width: '56px' }, 1),
    {
      key: 'object_id',
      label: 'Object',
      value: ({ objectId }) => (objectId === null ? null : designation(objectId)),
      cell: cells.object,
      width: '96px',
    },
    { key: 'status', label: 'Status', value: (row) => row.status, cell: cells.status, width: '104px' },
  ];
  return columns.map((column) => ({ ...column, sortable: column.key in TRACK_SORTS }));
}
