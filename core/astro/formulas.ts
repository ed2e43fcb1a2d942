// Turns plain formulas into WebAssembly that computes them for four single-precision numbers at once.
// A formula is `name = expression`, one to a line, with + − * /, brackets, sqrt, abs, min, max and step,
// which is 1 above zero and 0 otherwise. What follows # on a line is a comment.
import compile from 'watr/compile';

/** Where in memory a name lives, in bytes. Any other name is a local variable. */
export interface Places {
  /** One number, the same in every lane. */
  scalars: Map<string, number>;
  /** A number for each lane, at this offset from the function's `$lanes`. */
  columns: Map<string, number>;
}

const OPERATIONS: Record<string, string | undefined> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  sqrt: 'sqrt',
  abs: 'abs',
  min: 'pmin',
  max: 'pmax',
};

const constant = (value: string): string => `(v128.const f32x4 ${value} ${value} ${value} ${value})`;

function expression(text: string, read: (name: string) => string): string {
  const tokens = text.match(/[\d.]+(?:e[+-]?\d+)?|\w+|\S/g) ?? [];
  let at = 0;
  const chain = (signs: string, operand: () => string) => (): string => {
    let left = operand();
    while (at < tokens.length && signs.includes(tokens[at]))
      left = `(f32x4.${OPERATIONS[tokens[at++]]} ${left} ${operand()})`;
    return left;
  };
  const factor = (): string => {
    const token = tokens[at++];
    if (token === '-') return `(f32x4.neg ${factor()})`;
    if (/^[\d.]/.test(token)) return constant(token);
    if (token !== '(' && tokens[at] !== '(') return read(token);
    if (token !== '(') at++;
    const inner = [sum()];
    while (tokens[at++] === ',') inner.push(sum());
    if (token === 'step') return `(v128.and (f32x4.gt ${inner[0]} ${constant('0')}) ${constant('1')})`;
    return token === '(' ? inner[0] : `(f32x4.${OPERATIONS[token]} ${inner.join(' ')})`;
  };
  const sum = chain('+-', chain('*/', factor));
  const whole = sum();
  if (at !== tokens.length) throw new SyntaxError(`not a formula: ${text}`);
  return whole;
}

/** The declarations of the formulas' local variables, and the statements that compute them. */
export function translate(
  formulas: string,
  { scalars, columns }: Places,
): { locals: string; statements: string } {
  const known = new Set<string>();
  const read = (name: string): string => {
    if (known.has(name)) return `(local.get $${name})`;
    if (columns.has(name)) return `(v128.load offset=${columns.get(name)} (local.get $lanes))`;
    if (scalars.has(name)) return `(v128.load32_splat (i32.const ${scalars.get(name)}))`;
    throw new SyntaxError(`${name} is used before it is given a value`);
  };
  const lines = formulas.split('\n').map((line) => line.replace(/#.*/, '').trim());
  const statements = lines.filter(Boolean).map((line) => {
    const [name, text] = line.split('=').map((side) => side.trim());
    const value = expression(text, read);
    if (columns.has(name)) return `(v128.store offset=${columns.get(name)} (local.get $lanes) ${value})`;
    known.add(name);
    return `(local.set $${name} ${value})`;
  });
  return {
    locals: [...known].map((name) => `(local $${name} v128)`).join(' '),
    statements: statements.join('\n'),
  };
}

/** Node's types leave this global out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** The exports of the module with this text. */
export function instantiate(text: string): unknown {
  const module = new WebAssembly.Module(compile(text) as Uint8Array);
  try {
    return new WebAssembly.Instance(module).exports;
  } catch (cause) {
    throw new Error(
      'WebAssembly could not reserve its address space, as happens under `ulimit -v` on Node 20. ' +
        'Use Node 24, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    );
  }
}
