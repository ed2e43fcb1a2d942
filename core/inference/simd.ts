// WebAssembly text for arithmetic on four single-precision numbers at once. An expression is a string.

export type Lanes = string;

const folded =
  (operation: string) =>
  (first: Lanes, ...others: Lanes[]): Lanes =>
    others.reduce((left, right) => `(${operation} ${left} ${right})`, first);

export const plus = folded('f32x4.add');
export const minus = folded('f32x4.sub');
export const times = folded('f32x4.mul');
export const over = folded('f32x4.div');
export const least = folded('f32x4.pmin');
export const most = folded('f32x4.pmax');
/** Comparisons give masks, which `both` combines and `anyOf` tests. */
export const below = folded('f32x4.lt');
export const both = folded('v128.and');
export const anyOf = (mask: Lanes): string => `(v128.any_true ${mask})`;
export const root = (value: Lanes): Lanes => `(f32x4.sqrt ${value})`;
export const size = (value: Lanes): Lanes => `(f32x4.abs ${value})`;
export const square = (value: Lanes): Lanes => times(value, value);
export const constant = (value: number): Lanes => `(f32x4.splat (f32.const ${value}))`;
export const dot = (a: readonly Lanes[], b: readonly Lanes[]): Lanes =>
  plus(times(a[0], b[0]), times(a[1], b[1]), times(a[2], b[2]));

/** The body of one function, built up a statement at a time. */
export class Body {
  private readonly locals: string[] = [];
  private readonly statements: string[] = [];

  say(statement: string): void {
    this.statements.push(statement);
  }

  /** Computes a value now, and returns the expression that reads it. */
  keep(value: Lanes): Lanes {
    const name = `$v${this.locals.length}`;
    this.locals.push(`(local ${name} v128)`);
    this.say(`(local.set ${name} ${value})`);
    return `(local.get ${name})`;
  }

  toString(): string {
    return [...this.locals, ...this.statements].join('\n');
  }
}
