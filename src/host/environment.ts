// Gathers the host's settings from `.env` and the shell, and remembers where each one came from.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { z } from 'zod';
import { DATABASE_FILE } from '../db/folder/folder.ts';
import { type DecodedText, decodeText } from '../documents/decode-text.ts';
import { orRefuse, UserError } from '../game/errors.ts';
import { knownAs, parseEnvFile, withoutQuotes } from './env-file.ts';

export type Environment = Record<string, string | undefined>;

/** For each setting that was given: its line in `.env`, or the shell. */
export type Origins = Record<string, number | 'shell' | undefined>;

export interface Gathered {
  env: Environment;
  origins: Origins;
  /** For the host: what was not used, or may not have been read as it was meant. None holds a value. */
  notes: string[];
}

/** Tells the host to change a setting in the place where that will take effect. `setIn` is a place other than `.env`. */
export function howToSet(origins: Origins, name: string, to: string, setIn?: string): string {
  const origin = origins[name];
  if (setIn && typeof origin !== 'number') return `set ${name} ${setIn} to ${to}`;
  if (origin === 'shell')
    return `the shell sets ${name}, and the shell's value wins over .env, so unset it there, or set it there to ${to}`;
  return `set ${name} ${origin ? `on line ${origin} of` : 'in'} .env to ${to}`;
}

/** A file that does not exist reads as empty. */
export function readEnvFile(file: string): DecodedText {
  if (!existsSync(file)) return { text: '' };
  const refusal = `${resolve(file)} cannot be read: check that it is a file, and that it belongs to you.`;
  const decoded = orRefuse(() => decodeText(readFileSync(file)), refusal);
  if (!decoded) throw new UserError(`${resolve(file)} is not plain text: save it again from a text editor.`);
  return decoded;
}

/** The shell wins over the file, except where its value is empty. */
export function gather(file: string, shell: Environment, schemas: Record<string, z.ZodType>): Gathered {
  const known = Object.keys(schemas);
  const { text, guessedEncoding } = readEnvFile(file);
  const { entries, remarks } = parseEnvFile(text, known);
  const env: Environment = {};
  const origins: Origins = {};
  // Where a value cannot hold a #, as in PORT=3000#mine, the rest can only be a comment.
  const withoutComment = (name: string, value: string): string => {
    const schema = schemas[knownAs(name, known) ?? ''];
    return schema && !schema.safeParse(value).success ? value.replace(/\s*#.*/s, '') : value;
  };
  for (const { name, value, quoted, line } of entries) {
    const kept = quoted ? value : withoutComment(name, value);
    env[name] = kept;
    origins[name] = line;
    if (quoted || !knownAs(name, known) || /_(DIR|PASSWORD)$/.test(name)) continue;
    if (value && !kept) remarks.push({ line, text: `(${name}) has no value, since what follows its # is a comment.` });
    if (kept.includes('#'))
      remarks.push({ line, text: `(${name}) has a # in its value. If that starts a comment, put a space before it.` });
    if (/^\$[{(A-Z_]/.test(kept))
      remarks.push({ line, text: `(${name}) is taken as typed: a $ is not filled in. Write the value itself.` });
  }
  for (const [name, given = ''] of Object.entries(shell)) {
    const isSetting = knownAs(name, known) !== undefined;
    const value = isSetting ? withoutComment(name, withoutQuotes(given)) : given;
    if (!value.trim()) continue;
    const line = origins[name];
    if (isSetting && typeof line === 'number' && env[name] && env[name] !== value)
      remarks.push({ line, text: `is not used: the shell sets ${name} too, and the shell's value wins.` });
    env[name] = value;
    origins[name] = 'shell';
  }
  const notes = remarks.toSorted((a, b) => a.line - b.line).map(({ line, text }) => `${file}, line ${line} ${text}`);
  // For other files this note quotes a few words as they were read. Here they may be secret, so it does not.
  if (guessedEncoding) notes.unshift(`${file} was read as ${guessedEncoding}. If that is wrong, save it as UTF-8.`);
  if (!existsSync(file) && existsSync(`${file}.txt`)) notes.push(`${file}.txt is not read: rename it to ${file}.`);
  return { env, origins, notes };
}

/** The data folder as a shell would take it: with `~`, `$HOME`, `%APPDATA%` and `\ `. Undefined if a variable is not set. */
export function expandFolder(typed: string, env: Environment): string | undefined {
  // If a folder with exactly the typed name, such as "~", already holds a database, it stays in use.
  if (existsSync(join(typed, DATABASE_FILE))) return resolve(typed);
  let complete = true;
  const path = typed.replace(
    /^~(?=$|[/\\])|\\ |\$\{(\w+)\}|\$(?:env:)?([A-Za-z_]\w*)|%([A-Za-z_]\w*)%/g,
    (match: string, braced?: string, plain?: string, windows?: string) => {
      if (match === '\\ ') return ' ';
      const name = braced ?? plain ?? windows ?? 'HOME';
      const value = env[name] ?? (name === 'HOME' ? homedir() : undefined);
      complete &&= value !== undefined;
      return value ?? '';
    },
  );
  return complete ? resolve(path) : undefined;
}
