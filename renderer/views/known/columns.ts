import type { IdentityRow } from '../../../core/api/calls/exchange';
import type { Column } from '../../components/table/columns';
import { formatAngle, formatNumber, formatProbability, formatTime } from '../../lib/format';

type Candidate = IdentityRow['candidates'][number];

export const STANDINGS = { named: 'Named', doubtful: 'Doubtful', uncorrelated: 'Uncorrelated' };

/** An uncorrelated object's remote candidates would only mislead. */
const shown = (row: IdentityRow): Candidate | undefined =>
  row.standing === 'uncorrelated' ? undefined : row.candidates[0];

function figure(
  field: 'probability' | 'offsetArcsec' | 'ageDays',
  format: (value: number) => string,
): Pick<Column<IdentityRow>, 'numeric' | 'value' | 'text'> {
  return {
    numeric: true,
    value: (row) => shown(row)?.[field],
    text(row) {
      const candidate = shown(row);
      return candidate ? format(candidate[field]) : '';
    },
  };
}

export const formatAge = (days: number): string => formatNumber(days, 1, 'd');

export const IDENTITY_COLUMNS: Column<IdentityRow>[] = [
  { key: 'object_id', label: 'Object', width: '100px', value: (row) => row.designation },
  { key: 'standing', label: 'Standing', width: '110px', value: (row) => STANDINGS[row.standing] },
  { key: 'likeliest_id', label: 'Number', width: '84px', value: (row) => shown(row)?.knownId },
  { key: 'name', label: 'Name', width: 'minmax(150px, 2fr)', value: (row) => shown(row)?.name },
  { key: 'probability', label: 'Probability', width: '100px', ...figure('probability', formatProbability) },
  { key: 'offset_arcsec', label: 'Offset', width: '80px', ...figure('offsetArcsec', formatAngle) },
  { key: 'age_days', label: "Elements' age", width: '110px', ...figure('ageDays', formatAge) },
  { key: 'tracks', label: 'Tracks', width: '70px', numeric: true, value: (row) => row.trackCount },
  {
    key: 'last_seen',
    label: 'Last seen',
    unit: 'UTC',
    width: '160px',
    value: (row) => formatTime(row.lastSeen),
  },
  { key: 'labels', label: 'Observers say', value: (row) => row.labels.join(', ') },
];
