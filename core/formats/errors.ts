import { OPTION_FLAGS, type Problem, type ReadOption } from './types';

/** Most problems that one message lists; a wrong setting can fault every line of a large file. */
const LISTED_PROBLEMS = 5;

/** One problem as a line for a terminal: place, cause, remedy and the option that settles it. */
export function describeProblem(file: string, problem: Problem): string {
  const place = problem.line === undefined ? file : `${file}, line ${problem.line}`;
  const flags = problem.answers?.flatMap(({ columns = {} }) =>
    Object.entries(columns).map(([role, name]) => `--column ${role}=${name}`),
  );
  const option = problem.option ? ` (${flags?.join(' or ') ?? OPTION_FLAGS[problem.option]})` : '';
  return `${place}: ${problem.cause} ${problem.remedy}${option}`;
}

/** Input that cannot be used as it stands. The command line ends with status 2 on one. */
export class InputError extends Error implements Problem {
  override readonly name = 'InputError';
  override readonly cause: string;
  readonly file: string;
  readonly line: number | undefined;
  readonly remedy: string;
  readonly option: ReadOption | undefined;

  /** Each of the library's entries is bundled with this class, and an error of one is an error of the other. */
  static override [Symbol.hasInstance](value: unknown): value is InputError {
    return value instanceof Error && value.name === 'InputError' && 'remedy' in value;
  }

  /** `others` are further problems of the same file, of which the message lists the first few. */
  constructor(file: string, problem: Problem, others: readonly Problem[] = []) {
    const listed = [problem, ...others.slice(0, LISTED_PROBLEMS - 1)];
    const lines = listed.map((each) => describeProblem(file, each));
    const unlisted = others.length + 1 - listed.length;
    if (unlisted > 0) lines.push(`${file}: ${unlisted} more problems are not shown.`);
    super(lines.join('\n'));
    this.file = file;
    this.line = problem.line;
    this.cause = problem.cause;
    this.remedy = problem.remedy;
    this.option = problem.option;
  }
}

/** A problem raised deep in a reader, which does not know the file's name and may not know the line. */
export class Fault extends Error {
  readonly problem: Problem;

  constructor(
    cause: string,
    remedy: string,
    where: Pick<Problem, 'line' | 'option' | 'barren' | 'answers'> = {},
  ) {
    super(cause);
    this.problem = { cause, remedy, ...where };
  }
}

/** Runs a reader and names the file in whatever it refuses. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Fault ? new InputError(file, error.problem) : error;
  }
}

/** Runs the reading of one line and names the line in whatever it refuses. */
export function onLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof Fault) error.problem.line ??= line;
    throw error;
  }
}

/** Undefined where the reading is refused. */
export function unlessFault<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** A value from a file, fit to be shown in a message: short, and free of terminal control codes. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, '\uFFFD')}"`;
}

/** "1 line", "2 lines". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-GB')} ${noun}${count === 1 ? '' : 's'}`;
}
