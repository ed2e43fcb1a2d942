// Integrates the rates of the elements over one arc, by Picard's iteration on Lobatto's nodes: take the
// rates along the orbit as last known, and sum them to know it better. The forces are so weak that a few
// rounds serve a whole revolution, and within a round the nodes are independent, so they go four at a time.
import { EARTH_RATE_RAD_S } from '../constants';
import { instantiate, translate, type Memory } from '../formulas';
import { NODE_COUNT, partialWeight, PLACES, WEIGHTS } from './lobatto';
import { NODES, RATES } from './rates';
import { SURROUNDINGS } from './surroundings';

/** What the caller says of an arc, in this order, before the numbers of its day. */
export const ARC = [
  ...['nu0', 'h0', 'k0', 'p0', 'q0', 'aKm0', 'areaToMass'],
  // Of the eccentric longitude F: half the arc, its middle, and h cos F − k sin F at its start.
  ...['halfRad', 'middleCos', 'middleSin', 'startBend'],
  // The Earth rotation angle at `spinS` after the start, and the start in days from the middle of the day.
  ...['spinCos', 'spinSin', 'spinS', 'startDays'],
  // 1 or 0, as in `ArcPlan`.
  'shadowed',
];

const ELEMENTS = ['Nu', 'H', 'K', 'Lambda', 'P', 'Q'];
const each = (prefix: string): string[] => ELEMENTS.map((element) => prefix + element);
/** A number for each node. The first twelve are the result: the departure, and its derivative by Cr·A/m. */
const COLUMNS = [
  ...[...each('d'), ...each('by'), ...each('rate'), ...each('light'), 'excess'],
  ...['place', 'shareFrom', 'shareTo', 'nodeCos', 'nodeSin', 'afterS', 'paceS', 'earthCos', 'earthSin'],
  ...['sunX', 'sunY', 'sunZ', 'moonX', 'moonY', 'moonZ'],
];

/** Places in memory, in numbers. */
const columnAt = (name: string): number => NODE_COUNT * COLUMNS.indexOf(name);
const MATRIX_AT = NODE_COUNT * COLUMNS.length;
const ARC_AT = MATRIX_AT + NODE_COUNT * NODE_COUNT;
const PLACES_OF_NAMES = {
  columns: new Map(COLUMNS.map((name) => [name, 4 * columnAt(name)])),
  scalars: new Map([...ARC, ...SURROUNDINGS].map((name, i) => [name, 4 * (ARC_AT + i)])),
};

/** A function that computes the formulas at every node. */
function overNodes(name: string, formulas: string): string {
  const { locals, statements } = translate(formulas, PLACES_OF_NAMES);
  return `(func $${name} (local $lanes i32) ${locals} (loop $next ${statements}
    (br_if $next (i32.lt_u (local.tee $lanes (i32.add (local.get $lanes) (i32.const 16))) (i32.const ${4 * NODE_COUNT})))))`;
}

/** A function that writes to one column the running integral of another, given their addresses. */
function summing(): string {
  const blocks = Array.from({ length: NODE_COUNT / 4 }, (_, block) => block);
  const terms = Array.from({ length: NODE_COUNT }, (_, j) => {
    const weights = (block: number): string =>
      `(v128.load (i32.const ${4 * (MATRIX_AT + j * NODE_COUNT + 4 * block)}))`;
    return `(local.set $rate (v128.load32_splat offset=${4 * j} (local.get $from)))
      ${blocks.map((b) => `(local.set $sum${b} (f32x4.add (local.get $sum${b}) (f32x4.mul (local.get $rate) ${weights(b)})))`).join('')}`;
  });
  return `(func $sum (param $from i32) (param $to i32) (local $rate v128) ${blocks.map((b) => `(local $sum${b} v128)`).join('')}
    ${terms.join('')} ${blocks.map((b) => `(v128.store offset=${16 * b} (local.get $to) (local.get $sum${b}))`).join('')})`;
}

/** λ gains what ν has added to it, so ν is summed first. */
function sums(rate: string, total: string): string {
  const [nu, ...others] = ELEMENTS.map(
    (element) =>
      `(call $sum (i32.const ${4 * columnAt(rate + element)}) (i32.const ${4 * columnAt(total + element)}))`,
  );
  return `${nu} (call $${rate}Phase) ${others.join('')}`;
}

const moduleText = (): string => `(module (memory (export "memory") 1)
  ${overNodes(
    'nodes',
    `${NODES}\n${each('d')
      .map((name) => `${name} = 0`)
      .join('\n')}`,
  )}
  ${overNodes('rates', RATES)}
  ${overNodes('ratePhase', `rateLambda = rateLambda + ${EARTH_RATE_RAD_S} * paceS * (dNu + excess)`)}
  ${overNodes('lightPhase', `lightLambda = lightLambda + ${EARTH_RATE_RAD_S} * paceS * byNu`)}
  ${overNodes('osculate', 'dNu = dNu + excess')}
  ${summing()}
  (func (export "integrate") (param $rounds i32)
    (call $nodes)
    (loop $round (call $rates) ${sums('rate', 'd')}
      (br_if $round (local.tee $rounds (i32.sub (local.get $rounds) (i32.const 1)))))
    ${sums('light', 'by')} (call $osculate)))`;

export interface Kernel {
  /** To be filled in the order of `ARC`, and with `Day.numbers`. */
  arc: Float32Array;
  day: Float32Array;
  integrate(rounds: number): void;
  /** At each node, for each of twelve columns in turn, the change since the arc's start. Its ν is the osculating one. */
  changes: Float32Array;
  /** At each node, the osculating ν less that of the energy. */
  excess: Float32Array;
}

function build(): Kernel {
  const { memory, integrate } = instantiate(moduleText()) as Pick<Kernel, 'integrate'> & { memory: Memory };
  const numbers = new Float32Array(memory.buffer);
  let edge = -1;
  PLACES.forEach((place, j) => {
    numbers[columnAt('place') + j] = place;
    numbers[columnAt('shareFrom') + j] = edge - place;
    numbers[columnAt('shareTo') + j] = (edge += WEIGHTS[j]) - place;
    for (let i = 0; i < NODE_COUNT; i++) numbers[MATRIX_AT + j * NODE_COUNT + i] = partialWeight(i, j);
  });
  return {
    arc: numbers.subarray(ARC_AT, ARC_AT + ARC.length),
    day: numbers.subarray(ARC_AT + ARC.length),
    integrate,
    changes: numbers.subarray(0, columnAt('rateNu')),
    excess: numbers.subarray(columnAt('excess')),
  };
}

let kernel: Kernel | undefined;

/** It is compiled when it is first needed. */
export const forcesKernel = (): Kernel => (kernel ??= build());
