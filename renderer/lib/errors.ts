/** Messages name the command line's options in brackets, which mean nothing in the window. */
export const withoutFlags = (text: string): string => text.replace(/ \(--[^)]*\)/g, '');

export function errorMessage(error: unknown): string {
  const hasMessage = typeof error === 'object' && error !== null && 'message' in error;
  return withoutFlags(String(hasMessage ? error.message : error));
}
