// What is said of a name that is taken, or that names nothing.
import { UserError } from '../game/errors.ts';
import { chooseFrom, clip } from '../game/text.ts';

/** An id, or a name as someone typed it. */
export type Ref = number | string;

/** `namesake` is the thing of this kind that has the wanted name already, if any. It may keep its own name. */
export function requireFreeName(
  kind: string,
  namesake: { id: number; name: string } | undefined,
  ownId?: number,
): void {
  if (namesake && namesake.id !== ownId)
    throw new UserError(`There is already a ${kind} called ${namesake.name}. Choose another name.`, 'conflict');
}

/** `none` is the next step if there are no `others` to choose from. */
export function notFound(kind: string, ref: Ref, others: { name: string }[], none: string): UserError {
  const cause = typeof ref === 'number' ? `That ${kind} has been removed` : `There is no ${kind} "${clip(ref, 80)}"`;
  return new UserError(`${cause}. ${chooseFrom(others, none)}.`, 'missing');
}
