import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { pagePhoto } from '../support/pages.ts';
import { emptyPlaytest } from '../support/playtest.ts';

const textFile = (text: string) => ({ name: 'rules.txt', bytes: Buffer.from(text) });

async function pond() {
  const playtest = await emptyPlaytest();
  await playtest.ana.run('/newgame', { name: 'Pond', rules: 'A frog hops one pad.' });
  return Object.assign(playtest, { rules: () => playtest.app.services.games.rules(playtest.game) });
}

test('a form that began from older rules shows both texts, and either is kept, through a restart', async () => {
  const playtest = await pond();
  const { ana, rules } = playtest;
  const [form, withPhoto] = [await ana.run('/game edit'), await ana.run('/game edit')];
  await ana.run('/game edit', { rules: 'A frog hops two pads.' });
  const stopped = await form.submit({ Rules: '@everyone: A frog hops one pad.' });
  expect(stopped.text).toMatch(
    /changed while you typed.*Your text\n@everyone: A frog.*The rules now\nA frog hops two/s,
  );
  expect(stopped.message.embeds[0].description).toBe('**\\@everyone:** A frog hops ~~two pads~~**one pad**.');
  expect(rules()).toBe('A frog hops two pads.');

  await playtest.whileOff();
  const again = await stopped.press('Edit my text');
  expect(again.fields.Rules.value).toBe('@everyone: A frog hops one pad.');
  await again.submit();
  expect(rules()).toBe('@everyone: A frog hops one pad.');

  const photo = { name: '1.png', bytes: await pagePhoto(1) };
  const second = await withPhoto.submit({ Rules: 'A frog swims.', 'Or a rules file': photo });
  await until(() => playtest.app.services.rulebooks.view(playtest.game));
  await second.press('Keep my text');
  expect([rules(), (await ana.run('/game pages')).buttons[0]]).toEqual(['A frog swims.', 'Read 1 page']);
});

test('a file is taken back in one tap, and any version is seen whole and restored, by the manager alone', async () => {
  const playtest = await pond();
  const { ana, ben, rules } = playtest;
  const panel = await until(() => playtest.panel);
  expect((await ana.press(panel, 'Rules')).buttons).toEqual(['Piece types']);
  const long = Array.from({ length: 3000 }, (_, at) => `買い物 *${at}*`).join('\n');
  await (await ana.run('/game edit', { rules_file: textFile(long) })).press('Take it back');
  expect(rules()).toBe('A frog hops one pad.');

  expect((await ben.press(panel, 'Rules')).buttons).toEqual(['Piece types']);
  expect((await ben.run('/game versions')).text).toContain("Only the game's manager");
  const list = await (await ana.press(panel, 'Rules')).press('Earlier versions');
  expect(list.text).toMatch(/Restored.*in use.*From a file.*The game began with it/s);
  const version = await list.choose('From a file');
  expect(String(version.file)).toBe(long);
  await version.press('Restore this version');
  expect(rules()).toBe(long);
});
