export function familyName(family: string): string {
  return family.charAt(0).toUpperCase() + family.slice(1);
}
