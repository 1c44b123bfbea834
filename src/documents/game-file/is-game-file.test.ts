import { expect, test } from 'vitest';
import { isGameFile } from './is-game-file.ts';

test.each([
  ['piecemind: 1\nnmae: Ants', true],
  ['name: Ants\r\nrules: Step.', true],
  ['{"name":"Ants","rules":"Step."}', true],
  ['{\n  "name": "Ants",\n  "rules": "Step."\n}', true],
  ['```yaml\nname: Ants\npiece_types:\n  - name: ant\n```', true],
  ['# Ants\n\nName: Ants\nRules: each ant steps one square.', false],
  ['---\nname: Ants\n---\nThese are the\nrules of Ants, made for Piecemind: step.', false],
  ['<html><pre>\npiecemind: 1\n</pre></html>', false],
  ['', false],
])('%j is a game file: %s', (text, expected) => {
  expect(isGameFile(Buffer.from(text))).toBe(expected);
  expect(isGameFile(Buffer.from(`\ufeff${text}`, 'utf16le'))).toBe(expected);
});
