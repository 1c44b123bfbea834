import { readFileSync, statSync } from 'node:fs';
import { UserError } from '../../game/errors.ts';
import { typedPath } from '../terminal.ts';

export function readTypedFile(typed: string, maxBytes: number, tooLarge: () => UserError): Buffer {
  const path = typedPath(typed);
  try {
    if (statSync(path).size <= maxBytes) return readFileSync(path);
  } catch {
    throw new UserError(`${path} cannot be read. Check its name, and that it is a file.`);
  }
  throw tooLarge();
}
