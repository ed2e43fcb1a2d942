import type { Pair } from '../../core/api/contract';

export const pairKey = ({ a, b }: Pair): string => `${a} ${b}`;
