import { readFileSync, statSync } from 'node:fs';
import { orRefuse, type UserError } from '../../game/errors.ts';
import { typedPath } from '../terminal.ts';

export function readTypedFile(typed: string, maxBytes: number, tooLarge: () => UserError): Buffer {
  const path = typedPath(typed);
  const refusal = `${path} cannot be read. Check its name, and that it is a file.`;
  if (orRefuse(() => statSync(path), refusal).size > maxBytes) throw tooLarge();
  return orRefuse(() => readFileSync(path), refusal);
}
