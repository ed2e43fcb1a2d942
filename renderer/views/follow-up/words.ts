import type { SkyPoint } from '../../../core/survey/follow-up/types';
import { formatNumber } from '../../lib/format';

export const formatPointing = ({ raDeg, decDeg }: SkyPoint): string =>
  `RA ${formatNumber(raDeg, 3, '°')}, Dec\u00a0${formatNumber(decDeg, 3, '°')}`;
