import { expect, test } from 'vitest';
import { scaleFor } from '../prompt/scale.ts';
import { blankForm, FIELD_ORDER, holdsPoints, LABELS } from './form.ts';
import { findLabels } from './labels.ts';
import { parseReply } from './reply.ts';

const SCALE = scaleFor('', { width: 1000, height: 1000 });
const filled = FIELD_ORDER.map((field, at) => [LABELS[at], holdsPoints(field) ? `${at}00, 50` : `The ${field} of it`]);
const asAsked = parseReply(filled.map((line) => line.join(': ')).join('\n'), SCALE);

test.each([
  ['JSON', JSON.stringify(Object.fromEntries(filled))],
  ['a table', `| Label | Value |\n|---|---|\n${filled.map((line) => `| ${line.join(' | ')} |`).join('\n')}`],
  ['tags', filled.map(([label, value]) => `<${label}>${value}</${label}>`).join('')],
  ['headings', filled.map(([label, value]) => `## ${label}\n${value}`).join('\n')],
])('every field of the form is read from %s as from plain lines', (_, reply) => {
  expect(asAsked).toMatchObject({ move: 'The move of it', at: { x: 0.3, y: 0.05 } });
  expect(parseReply(reply, SCALE)).toEqual(asAsked);
});

test.each(['x, y', 'y=<number>, x=<number>'])('every line of the blank form is known for a copy, with %s', (point) => {
  expect(findLabels(blankForm(point)).map(({ field, echo }) => echo && field)).toEqual(FIELD_ORDER);
});
