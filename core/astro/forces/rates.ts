// The force model, as formulas for the nodes of one arc of an orbit: the Earth's gravity, the Sun, the Moon,
// and radiation pressure on a sphere, which fades through the penumbra. Gauss's equations turn them into
// rates of the elements. Lengths are in km, times in s, and vectors on GCRS axes unless they are named.
//
// What is integrated in place of ν is the mean motion that belongs to the energy, J2's potential included.
// J2 leaves that unchanged, so its large swings at a low perigee leave no error to add up along the orbit.
import { AU_KM, DAY_S, EARTH_RADIUS_KM, EARTH_RATE_RAD_S, J2, MU_KM3_S2 } from '../constants';
import { HARMONIC_PULL } from './gravity';

const MU_SUN_KM3_S2 = 1.32712440018e11;
const MU_MOON_KM3_S2 = 4902.800066;
/** 4.56 µN/m² at 1 au: the acceleration in km/s² for each m²/kg, times the distance squared. */
const PRESSURE_KM3_S2 = 4.56e-9 * AU_KM * AU_KM;
export const SUN_RADIUS_KM = 695700;

/** The same lines for each axis, with @ standing for its letter. */
const onEachAxis = (lines: string): string =>
  ['X', 'Y', 'Z'].map((axis) => lines.replaceAll('@', axis)).join('\n');
const dot = (a: string, b: string): string => `(${a}X * ${b}X + ${a}Y * ${b}Y + ${a}Z * ${b}Z)`;

/** Turns the angle with the cosine and sine `from`Cos and `from`Sin by up to 4 radians, into `to`Cos and `to`Sin. */
const turned = (from: string, by: string, to: string): string => `
  part = 0.25 * (${by})
  part2 = part * part
  s = part * (1 - part2 * (${1 / 6} - part2 * (${1 / 120} - part2 * (${1 / 5040} - part2 * ${1 / 362880}))))
  c = 1 - part2 * (0.5 - part2 * (${1 / 24} - part2 * (${1 / 720} - part2 * (${1 / 40320} - part2 * ${1 / 3628800}))))
  ${'twice = 2 * s * c\nc = 1 - 2 * s * s\ns = twice\n'.repeat(2)}
  ${to}Cos = ${from}Cos * c - ${from}Sin * s
  ${to}Sin = ${from}Sin * c + ${from}Cos * s`;

/**
 * Where and when the nodes are. The arc runs over the eccentric longitude of the orbit at its start, for
 * halfRad either side of its middle, as `place` goes from −1 to 1.
 */
export const NODES = `
  ${turned('middle', 'halfRad * place', 'node')}
  perRate = 1 / (nu0 * ${EARTH_RATE_RAD_S})
  afterS = (halfRad * (place + 1) + h0 * nodeCos - k0 * nodeSin - startBend) * perRate
  # The time that passes for a unit of place.
  paceS = halfRad * (1 - k0 * nodeCos - h0 * nodeSin) * perRate
  ${turned('spin', `${EARTH_RATE_RAD_S} * (afterS - spinS)`, 'earth')}
  days = startDays + afterS * ${1 / DAY_S}
  ${onEachAxis(`
    sun@ = sun@0 + days * (sun@1 + days * (sun@2 + days * sun@3))
    moon@ = moon@0 + days * (moon@1 + days * (moon@2 + days * moon@3))`)}`;

/** One of Newton's steps on Kepler's equation, from the node's own eccentric longitude. */
const KEPLER_STEP = `
  change = (dLambda + h0 * nodeCos - k0 * nodeSin - moved - h * cos + k * sin) / (1 - h * sin - k * cos)
  moved = moved + change
  moved2 = moved * moved
  s = moved * (1 - moved2 * (${1 / 6} - moved2 * ${1 / 120}))
  c = 1 - moved2 * (0.5 - moved2 * ${1 / 24})
  cos = nodeCos * c - nodeSin * s
  sin = nodeSin * c + nodeCos * s`;

/** The place and velocity, given the departure so far: dNu, dH, dK, dLambda, dP and dQ since the arc's start. */
const STATE = `
  h = h0 + dH
  k = k0 + dK
  p = p0 + dP
  q = q0 + dQ
  nu = nu0 + dNu
  moved = 0
  cos = nodeCos
  sin = nodeSin
  ${KEPLER_STEP.repeat(2)}
  b = sqrt(1 - h * h - k * k)
  beta = 1 / (1 + b)
  hk = h * k * beta
  hh = 1 - h * h * beta
  kk = 1 - k * k * beta
  tilt = 1 + p * p + q * q
  s = 1 / tilt
  fX = s * (1 - p * p + q * q)
  fY = 2 * s * p * q
  fZ = -2 * s * p
  gX = fY
  gY = s * (1 + p * p - q * q)
  gZ = 2 * s * q
  wX = -fZ
  wY = -gZ
  wZ = s * (2 - tilt)
  # In units of a, and then as a unit vector.
  perDistance = 1 / (1 - k * cos - h * sin)
  x = hh * cos + hk * sin - k
  y = kk * sin + hk * cos - h
  ${onEachAxis('up@ = (x * f@ + y * g@) * perDistance')}
  uz = ${dot('up', 'pole')}
  faster = dNu / nu0
  energyKm = aKm0 * (1 - faster * (${2 / 3} - faster * ${5 / 9}))
  # That semi-major axis over the osculating one is 1 + grown, where grown = bulge (1 + grown)³.
  ratio = ${EARTH_RADIUS_KM} * perDistance / energyKm
  bulge = ${J2} * ratio * ratio * perDistance * (3 * uz * uz - 1)
  grown = bulge * (1 + bulge * (3 + bulge * (12 + bulge * 55)))
  excess = nu * grown * (1.5 + grown * (0.375 - grown * 0.0625))
  aKm = energyKm / (1 + grown)
  rKm = aKm / perDistance
  perR = 1 / rKm
  x = x * aKm
  y = y * aKm
  orbitKmS = (nu + excess) * ${EARTH_RATE_RAD_S} * aKm
  vx = orbitKmS * perDistance * (hk * cos - hh * sin)
  vy = orbitKmS * perDistance * (kk * cos - hk * sin)`;

/** Adds a body's tidal pull to `pull`, in a form that loses no digits (Battin, 1987). */
const tide = (body: string, mu: number): string => `
  perFar2 = 1 / ${dot(body, body)}
  towards = ${dot('up', body)}
  nearer = rKm * (rKm - 2 * towards) * perFar2
  cubed = (1 + nearer) * sqrt(1 + nearer)
  perFar = sqrt(perFar2)
  perNear3 = perFar2 / cubed
  lag = nearer * (3 + nearer * (3 + nearer)) / (1 + cubed)
  ${onEachAxis(`push@ = push@ - ${mu} * perFar * perNear3 * (rKm * up@ + lag * ${body}@)`)}`;

/**
 * The integral of the share of the Sun's disc that is seen, at `at` half-widths from the middle of the
 * penumbra. A cubic gives that share within 0.01.
 */
const lightUpTo = (at: string, name: string): string => `
  inside = max(-1, min(1, ${at}))
  ${name} = inside * (0.5 + inside * (0.335 - 0.0425 * inside * inside)) + max(0, ${at} - 1)`;

/** Sunlight's push on 1 m²/kg. In an arc that may hold an edge of the shadow, it is averaged over each node's share of the arc. */
const SUNLIGHT = `
  depth = -towards * perFar
  aside = sqrt(max(1e-6, 1 - depth * depth))
  perPenumbra = 1 / (max(0.01, depth) * rKm * ${SUN_RADIUS_KM} * perFar)
  sunwardKmS = (vx * ${dot('f', 'sun')} + vy * ${dot('g', 'sun')}) * perFar
  leavingKmS = ((x * vx + y * vy) * perR + depth * sunwardKmS) / aside
  leaving = shadowed * leavingKmS * paceS * perPenumbra
  # The path curves away from the shadow's axis, which tells where it only grazes the shadow.
  spanS = shadowed * paceS * (shareTo - shareFrom)
  curveKm = spanS * spanS * (vx * vx + vy * vy - sunwardKmS * sunwardKmS - leavingKmS * leavingKmS) / ${24 * EARTH_RADIUS_KM}
  clearance = (rKm * aside - ${EARTH_RADIUS_KM} + curveKm) * perPenumbra
  from = min(clearance + leaving * shareFrom, clearance + leaving * shareTo) - 0.005
  to = max(clearance + leaving * shareFrom, clearance + leaving * shareTo) + 0.005
  ${lightUpTo('from', 'before')}
  ${lightUpTo('to', 'after')}
  lit = max(max(step(-depth), step(from - 1)), (after - before) / (to - from))
  pressure = ${PRESSURE_KM3_S2} * perFar * perNear3 * lit
  ${onEachAxis('light@ = pressure * (rKm * up@ - sun@)')}`;

/** Gauss's equations for the acceleration with parts `by`F, `by`G and `by`W; see `gauss.ts`. Rates are for a unit of place. */
const gauss = (by: string, rate: string): string => `
  twist = (q * y - p * x) * ${by}W * perSpin
  hRate = ((2 * vx * y - x * vy) * ${by}F - x * vx * ${by}G) * perMu + k * twist
  kRate = ((2 * x * vy - vx * y) * ${by}G - y * vy * ${by}F) * perMu - h * twist
  ${rate}H = hRate
  ${rate}K = kRate
  ${rate}Lambda = (twist - 2 * (x * ${by}F + y * ${by}G) * perSpin) * b + (k * hRate - h * kRate) * beta
  ${rate}P = 0.5 * tilt * ${by}W * perSpin * y
  ${rate}Q = 0.5 * tilt * ${by}W * perSpin * x`;

/** The rates of the departure, as rateNu and so on, and their derivatives by Cr·A/m, as lightNu and so on. */
export const RATES = `
  ${STATE}
  ${onEachAxis(`
    fixedX@ = earthCos * origin@ + earthSin * quarter@
    fixedY@ = earthCos * quarter@ - earthSin * origin@`)}
  ux = ${dot('up', 'fixedX')}
  uy = ${dot('up', 'fixedY')}
  ${HARMONIC_PULL}
  ${onEachAxis('push@ = pullX * fixedX@ + pullY * fixedY@ + pullZ * pole@')}
  ${tide('moon', MU_MOON_KM3_S2)}
  ${tide('sun', MU_SUN_KM3_S2)}
  ${SUNLIGHT}
  ${['F', 'G', 'W'].map((axis) => `sunlight${axis} = ${dot('light', axis.toLowerCase())}`).join('\n')}
  ${['F', 'G', 'W'].map((axis) => `all${axis} = ${dot('push', axis.toLowerCase())} + areaToMass * sunlight${axis}`).join('\n')}
  perMu = paceS * ${1 / MU_KM3_S2}
  perSpin = paceS / (orbitKmS * aKm * b)
  rateNu = -3 * perMu * nu * energyKm * (vx * allF + vy * allG)
  lightNu = -3 * perMu * nu * energyKm * (vx * sunlightF + vy * sunlightG)
  # J2 comes last, since it does no work on that energy.
  outward = ${1.5 * J2} * strength2 * (5 * uz2 - 1) * perR
  poleward = ${-3 * J2} * strength2 * uz
  allF = allF + outward * x + poleward * ${dot('pole', 'f')}
  allG = allG + outward * y + poleward * ${dot('pole', 'g')}
  allW = allW + poleward * ${dot('pole', 'w')}
  ${gauss('all', 'rate')}
  ${gauss('sunlight', 'light')}`;
