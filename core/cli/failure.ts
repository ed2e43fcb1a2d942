/** Sound input gave no result. The command ends with status 1 and this message. */
export class CommandFailed extends Error {
  override readonly name = 'CommandFailed';
}
