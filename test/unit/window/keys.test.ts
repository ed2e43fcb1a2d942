import { expect, it } from 'vitest';
import { keyName } from '../../../renderer/lib/keys';

it.each([
  ['Caps Lock', { key: 'A', code: 'KeyA', shiftKey: false }, 'a'],
  ['Shift with Caps Lock', { key: 'a', code: 'KeyA', shiftKey: true }, 'Shift+a'],
  ['a French keyboard', { key: 'a', code: 'KeyQ', shiftKey: false }, 'a'],
  ['a Russian keyboard', { key: 'к', code: 'KeyR', shiftKey: false }, 'r'],
  ['an accented letter', { key: 'é', code: 'KeyD', shiftKey: false }, 'é'],
  ['a sign', { key: '?', code: 'Slash', shiftKey: true }, '?'],
])('names a key with %s', (_, event, name) => {
  expect(keyName(event)).toBe(name);
});
