import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { paragraph, pdfOf, wordOf } from '../support/documents.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { webGame } from '../support/web.ts';

test('rules come from PDF and Word at both tables, which say how much was read', async () => {
  const playtest = await emptyPlaytest();
  const pdf = (pages) => ({ rules_file: { name: 'rules.pdf', bytes: pdfOf(pages) } });
  expect((await playtest.ana.run('/newgame', pdf([['Step once.']]))).text).toContain(
    'Read 10 characters of rules from 1 page',
  );
  const { manager, manage } = await webGame(playtest.app.localUrl);
  const { text } = await manager.post(`${manage}/rules`, { rules_file: wordOf(paragraph('Step twice.')) });
  expect(text).toMatch(/Rules Step twice\. .*Read 11 characters/);
});

test('rules come from a file in an old code page', async () => {
  const playtest = await emptyPlaytest();
  const rules_file = { name: 'RULES.TXT', bytes: iconv.encode('Le café “ferme”\r\nà minuit.\r\n', 'windows-1252') };
  expect((await playtest.ana.run('/newgame', { name: 'Café', rules_file })).text).toContain('Read 25 characters');
  expect(playtest.app.services.games.rules(playtest.game)).toBe('Le café “ferme”\nà minuit.');
});

test('rules too long for a form are read in pages, and edited by file', async () => {
  const playtest = await emptyPlaytest();
  const rules = Array.from({ length: 400 }, (_, index) => `Rule ${index}: be fair to all.`).join('\n');
  await playtest.ana.run('/newgame', { name: 'Long', rules_file: { name: 'rules.md', bytes: Buffer.from(rules) } });
  const form = await playtest.ana.run('/game edit');
  expect(Object.keys(form.fields)).toEqual(['Name', 'New rules file']);
  await form.submit({ Name: 'Longer' });
  const pages = [await playtest.ben.press(await until(() => playtest.panel), 'Rules')];
  const read = [pages[0].text];
  while (pages[0].buttons.includes('Next ▶')) read.push((await pages[0].press('Next ▶')).text);
  expect(read.map((page) => page.split('\n').slice(1, -1).join('\n')).join('\n')).toBe(rules);
  await (await playtest.ana.run('/game edit')).submit({
    'New rules file': { name: 'r.txt', bytes: Buffer.from('Short.') },
  });
  expect((await playtest.ana.run('/game edit')).fields.Rules.value).toBe('Short.');
});
