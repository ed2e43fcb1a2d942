// Tries one line of sight against all the orbits of a lattice, four at a time in WebAssembly SIMD. For
// each orbit it finds where the line passes it, as `Aim` does, and how far the track misses the orbit's
// plane and its motion there. The allowances are wide, so single precision is ample.
import { MU_KM3_S2 } from '../../../astro/constants';
import { instantiate, type Memory } from '../../../astro/formulas';
import type { Ellipse } from '../../../astro/kepler';
import { dot as dotOfNumbers } from '../../../astro/vector';
import {
  anyOf,
  below,
  Body,
  both,
  constant,
  dot,
  least,
  minus,
  most,
  over,
  plus,
  root,
  size,
  square,
  times,
  type Lanes,
} from '../../simd';
import type { Attributable } from '../track/prepare';

const LANES = 4;
/** An orbit's numbers: the axes f, g and w, then these. Four orbits make a block, field by field. */
const [H, K, LATUS_KM, A_KM, PER_PERIGEE, PER_APOGEE, SPEED_KM_S, FIELDS] = [9, 10, 11, 12, 13, 14, 15, 16];
/** The sighting's numbers: direction, site, the site's velocity and the rate, then these. */
const [RISE_KM, ASIDE_KM2, PER_PLANE, PER_RATE2, WORST, MARGIN_RAD] = [12, 13, 14, 15, 16, 17];
/** A block that holds a near orbit is noted as: its address, then each orbit's score, x and y. */
const NOTE = 4 * LANES;
/** Where the blocks begin in memory, in numbers; the notes follow them. */
const BLOCKS_AT = 32;
const PAGE_BYTES = 65536;
/** The range and the orbit's radius depend on each other, and are found in turn this many times. */
const PASSES = 3;

function kernelText(): string {
  const body = new Body();
  const given = (at: number): Lanes => `(v128.load32_splat (i32.const ${4 * at}))`;
  const field = (at: number): Lanes => `(v128.load offset=${4 * LANES * at} (local.get $block))`;
  const three = (read: (at: number) => Lanes, at: number): Lanes[] => [at, at + 1, at + 2].map(read);
  const [u, site, siteVelocity, rate] = [0, 3, 6, 9].map((at) => three(given, at));
  const [f, g, w] = [0, 3, 6].map((at) => three(field, at));
  const skipUnless = (mask: Lanes): void => body.say(`(br_if $skip (i32.eqz ${anyOf(mask)}))`);

  body.say('(loop $next (block $skip');
  const [uw, siteW] = [u, site].map((vector) => body.keep(dot(vector, w)));
  // The miss of the plane is uw + lever / radius, to first order in the parallax.
  const lever = body.keep(minus(siteW, times(given(RISE_KM), uw)));
  const [near, far] = [PER_PERIGEE, PER_APOGEE].map((per) => body.keep(plus(uw, times(lever, field(per)))));
  skipUnless(below(most(least(near, far), minus(constant(0), most(near, far))), given(MARGIN_RAD)));

  const [uf, ug, siteF, siteG] = [dot(u, f), dot(u, g), dot(site, f), dot(site, g)].map((value) =>
    body.keep(value),
  );
  let [radius, range, cos, sin, offPlane] = [field(A_KM), '', '', '', ''];
  for (let pass = 0; pass < PASSES; pass++) {
    range = body.keep(
      minus(root(most(constant(0), minus(square(radius), given(ASIDE_KM2)))), given(RISE_KM)),
    );
    const [x, y] = [plus(siteF, times(range, uf)), plus(siteG, times(range, ug))].map((value) =>
      body.keep(value),
    );
    const per = body.keep(over(constant(1), root(plus(square(x), square(y)))));
    [cos, sin] = [x, y].map((value) => body.keep(times(value, per)));
    offPlane = over(plus(siteW, times(range, uw)), radius);
    radius = body.keep(over(field(LATUS_KM), plus(constant(1), times(field(K), cos), times(field(H), sin))));
  }

  const againstF = body.keep(times(field(SPEED_KM_S), plus(field(H), sin)));
  const alongG = body.keep(times(field(SPEED_KM_S), plus(field(K), cos)));
  const perRange = body.keep(over(constant(1), range));
  const rateMiss = rate.map((own, i) =>
    body.keep(
      minus(times(minus(times(alongG, g[i]), times(againstF, f[i]), siteVelocity[i]), perRange), own),
    ),
  );
  const rateMiss2 = minus(dot(rateMiss, rateMiss), square(body.keep(dot(rateMiss, u))));
  const score = body.keep(
    plus(square(body.keep(times(offPlane, given(PER_PLANE)))), times(size(rateMiss2), given(PER_RATE2))),
  );
  const passing = body.keep(both(below(score, given(WORST)), below(constant(0), range)));
  skipUnless(passing);

  const noted = [
    `(v128.bitselect ${score} ${constant(-1)} ${passing})`,
    times(radius, cos),
    times(radius, sin),
  ];
  body.say('(f32.store (local.get $note) (f32.convert_i32_s (local.get $block)))');
  noted.forEach((value, i) =>
    body.say(`(v128.store offset=${4 * LANES * (i + 1)} (local.get $note) ${value})`),
  );
  const advance = (name: string, numbers: number): string =>
    `(local.set ${name} (i32.add (local.get ${name}) (i32.const ${4 * numbers})))`;
  body.say(`${advance('$note', NOTE)}) ${advance('$block', LANES * FIELDS)}`);
  body.say('(br_if $next (i32.lt_u (local.get $block) (local.get $end))))');
  return `(module (memory (export "memory") 1)
    (func (export "scan") (param $block i32) (param $end i32) (param $note i32) (result i32)
      ${body.toString()} (local.get $note)))`;
}

interface Kernel {
  memory: Memory;
  /** Scans the blocks between two byte addresses, noting from a third; returns where the notes end. */
  scan(block: number, end: number, note: number): number;
}

let kernel: Kernel | undefined;
let numbers = new Float32Array(0);
/** The blocks that are now in the kernel's memory. */
let loaded: Float32Array | undefined;

export interface Allowances {
  planeRad: number;
  /** In (rad/s)². */
  rate2: number;
  /** The largest score, which is the sum of the squared misses, each over its allowance. */
  worst: number;
}

/** Told of each near orbit: its index, its score, and where in its plane the line passes it. */
export type OnNear = (index: number, score: number, xKm: number, yKm: number) => void;

export class LatticeScan {
  /** Unused lanes hold NaN, which passes no test. */
  private readonly blocks: Float32Array;

  constructor(orbits: readonly Ellipse[]) {
    const blocks = (this.blocks = new Float32Array(Math.ceil(orbits.length / LANES) * LANES * FIELDS).fill(
      NaN,
    ));
    orbits.forEach(({ fx, fy, fz, gx, gy, gz, wx, wy, wz, h, k, aKm, b }, index) => {
      const e = Math.sqrt(h * h + k * k);
      const first = FIELDS * (index - (index % LANES)) + (index % LANES);
      const fields = [
        fx,
        fy,
        fz,
        gx,
        gy,
        gz,
        wx,
        wy,
        wz,
        h,
        k,
        aKm * b * b,
        aKm,
        1 / (aKm * (1 - e)),
        1 / (aKm * (1 + e)),
        Math.sqrt(MU_KM3_S2 / aKm) / b,
      ];
      for (let i = 0; i < FIELDS; i++) blocks[first + LANES * i] = fields[i];
    });
  }

  eachNear(
    { direction, siteKm, siteKmS, rateRadS }: Attributable,
    { planeRad, rate2, worst }: Allowances,
    onNear: OnNear,
  ): void {
    if (this.blocks.length === 0) return;
    const notesAt = BLOCKS_AT + this.blocks.length;
    const { scan } = this.load();
    for (let i = 0; i < 3; i++) {
      numbers[i] = direction[i];
      numbers[3 + i] = siteKm[i];
      numbers[6 + i] = siteKmS[i];
      numbers[9 + i] = rateRadS[i];
    }
    const riseKm = (numbers[RISE_KM] = dotOfNumbers(direction, siteKm));
    numbers[ASIDE_KM2] = dotOfNumbers(siteKm, siteKm) - riseKm * riseKm;
    numbers[PER_PLANE] = 1 / planeRad;
    numbers[PER_RATE2] = 1 / rate2;
    numbers[WORST] = worst;
    numbers[MARGIN_RAD] = 1.1 * planeRad * Math.sqrt(worst) + 0.002;
    const end = scan(4 * BLOCKS_AT, 4 * notesAt, 4 * notesAt) / 4;
    for (let note = notesAt; note < end; note += NOTE) {
      const first = (numbers[note] / 4 - BLOCKS_AT) / FIELDS;
      for (let lane = 0, at = note + LANES; lane < LANES; lane++, at++) {
        if (numbers[at] >= 0) onNear(first + lane, numbers[at], numbers[at + LANES], numbers[at + 2 * LANES]);
      }
    }
  }

  private load(): Kernel {
    kernel ??= instantiate(kernelText()) as Kernel;
    if (loaded === this.blocks) return kernel;
    const { memory } = kernel;
    const lackingBytes = 4 * (BLOCKS_AT + 2 * this.blocks.length) - memory.buffer.byteLength;
    if (lackingBytes > 0) memory.grow(Math.ceil(lackingBytes / PAGE_BYTES));
    numbers = new Float32Array(memory.buffer);
    numbers.set((loaded = this.blocks), BLOCKS_AT);
    return kernel;
  }
}
