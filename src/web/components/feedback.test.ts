import { jsx } from 'hono/jsx';
import { expect, test } from 'vitest';
import { type Feedback, withFeedback } from './feedback.tsx';
import { InputField } from './fields.tsx';
import { Fold } from './fold.tsx';
import { Form } from './form.tsx';

function drawFolds(feedback?: Feedback) {
  const folded = (id: string) =>
    jsx(
      Fold,
      { id, summary: id },
      jsx(Form, { id, action: `/${id}` }, jsx(InputField, { name: 'name', value: 'Old' })),
    );
  const markup = String(withFeedback(feedback, () => jsx(Fold, { id: 'both' }, folded('add'), folded('rename'))));
  return { markup, open: [...markup.matchAll(/<details id="(\w+)"[^>]* open/g)].map(([, id]) => id) };
}

test('a refused form shows its error and what was typed, and only the folds around it open', () => {
  const { markup, open } = drawFolds({ action: '/rename', error: 'That is taken.', values: { name: 'New' } });
  expect(open).toEqual(['both', 'rename']);
  expect(markup).toMatch(/value="Old".*value="New".*That is taken\./);
});

test('feedback lasts for one page', () => {
  drawFolds({ action: '/add', notice: 'Added.' });
  expect(drawFolds()).toEqual({ markup: expect.not.stringContaining('Added.'), open: [] });
});
