import { FAMILY_NAMES } from '../../core/inference/family-names';

export function familyName(family: string): string {
  return FAMILY_NAMES[family] ?? family;
}
