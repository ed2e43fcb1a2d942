// A hash table of sets of small integers. A set's key is the sum of its members' 64 random bits, so the
// key of a union or a difference follows from the keys of the parts.

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

export const lowKey = (member: number): number => scramble(2 * member + 0x3c6ef372);
export const highKey = (member: number): number => scramble(scramble(2 * member + 0x3c6ef373));

function lowKeyOf(members: ArrayLike<number>): number {
  let key = 0;
  for (let i = 0; i < members.length; i++) key = (key + lowKey(members[i])) | 0;
  return key;
}

function highKeyOf(members: ArrayLike<number>): number {
  let key = 0;
  for (let i = 0; i < members.length; i++) key = (key + highKey(members[i])) | 0;
  return key;
}

export const ABSENT = -1;

export class SetTable {
  /** Each slot holds both halves of a key and its value plus one; the last number counts the entries. */
  slots: Int32Array;

  constructor(from: number | Int32Array = 16) {
    this.slots =
      typeof from === 'number' ? new Int32Array(3 * 2 ** Math.ceil(Math.log2(2 * from + 2)) + 1) : from;
  }

  private slotOf(low: number, high: number): number {
    const { slots } = this;
    const mask = (slots.length - 1) / 3 - 1;
    for (let slot = low & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * slot;
      if (slots[at + 2] === 0 || (slots[at] === low && slots[at + 1] === high)) return at;
    }
  }

  /** A value of 0 or more, or `ABSENT`. */
  get(low: number, high: number): number {
    return this.slots[this.slotOf(low, high) + 2] - 1;
  }

  set(low: number, high: number, value: number): void {
    const { slots } = this;
    const last = slots.length - 1;
    const at = this.slotOf(low, high);
    if (slots[at + 2] === 0) slots[last]++;
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] = value + 1;
    if (slots[last] * 6 <= last) return;
    this.slots = new Int32Array(2 * last + 1);
    for (let old = 0; old < last; old += 3)
      if (slots[old + 2] > 0) this.set(slots[old], slots[old + 1], slots[old + 2] - 1);
  }

  of(members: ArrayLike<number>): number {
    return this.get(lowKeyOf(members), highKeyOf(members));
  }

  put(members: ArrayLike<number>, value: number): void {
    this.set(lowKeyOf(members), highKeyOf(members), value);
  }
}
