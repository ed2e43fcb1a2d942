// What the readers of sites, pointings and element sets share: they tolerate, ask and skip as that of tracks does.
import { Draft } from './draft';
import { Fault, InputError } from './errors';
import type { ListOptions, Listing, Problem, ReadContext, SourceFile } from './types';

export interface ListRequest {
  file: SourceFile;
  options: ListOptions;
  context: ReadContext;
}

export type Listed<Item> = Pick<Listing<Item>, 'items'> & Partial<Pick<Listing<Item>, 'columns'>>;

/**
 * A command's options describe its files of tracks. One of them is applied to a list only once the list has
 * asked for it, so that a list which is whole in itself reads the same beside any tracks.
 */
class Attempts {
  draft: Draft;
  private readonly request: ListRequest;

  constructor(request: ListRequest) {
    const { site, fieldRadiusDeg, encoding } = request.options;
    const options: ListOptions = {
      site,
      fieldRadiusDeg,
      encoding: isUtf8(request.file.bytes) ? undefined : encoding,
    };
    this.request = request;
    this.draft = new Draft(options, request.context);
  }

  /** Starts afresh with the answer to the question that `error` asks, or else throws it for the analyst. */
  answer(error: unknown): void {
    if (!(error instanceof Fault)) throw error;
    const { file, options, context } = this.request;
    const { option } = error.problem;
    const given = (each: object): unknown => (each as Record<string, unknown>)[option ?? ''];
    if (
      !option ||
      option === 'columns' ||
      given(options) === undefined ||
      given(this.draft.options) !== undefined
    )
      throw new InputError(file.name, error.problem, this.draft.problems);
    this.draft = new Draft({ ...this.draft.options, [option]: given(options) }, context);
  }

  finish<Item>({ items, columns = {} }: Listed<Item>, ifEmpty: Problem): Listing<Item> {
    const { draft, request } = this;
    const { problems } = draft;
    if (items.length === 0 || (problems.length > 0 && !request.options.skipBadLines))
      throw new InputError(request.file.name, problems.at(0) ?? ifEmpty, problems.slice(1));
    draft.noteProse();
    return { items, columns, problems, notes: [...draft.notes] };
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function listNow<Item>(
  request: ListRequest,
  ifEmpty: Problem,
  read: (draft: Draft) => Listed<Item>,
): Listing<Item> {
  for (const attempts = new Attempts(request); ;) {
    try {
      return attempts.finish(read(attempts.draft), ifEmpty);
    } catch (error) {
      attempts.answer(error);
    }
  }
}

export async function list<Item>(
  request: ListRequest,
  ifEmpty: Problem,
  read: (draft: Draft) => Promise<Listed<Item>>,
): Promise<Listing<Item>> {
  for (const attempts = new Attempts(request); ;) {
    try {
      return attempts.finish(await read(attempts.draft), ifEmpty);
    } catch (error) {
      attempts.answer(error);
    }
  }
}
