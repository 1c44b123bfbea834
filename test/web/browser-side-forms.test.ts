import { describe, expect, test } from 'vitest';
import { BROWSER, press, sees, unfold, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

describe.skipIf(!BROWSER)('the sides on the manage page', () => {
  const room = useChromium();

  test('typed text stays with its side as others move and go, and a player of two sides chooses one', async () => {
    const { playtest, phone } = await room();
    const { manager, manage, code, join } = await webGame(playtest.app.localUrl, { example: 'sugar-siege' });
    await manager.post(`${manage}/sides`, { name: 'Green' });
    const { services } = playtest.app;
    const sides = () => services.sides.list(services.access.byCode(code));
    const page = await phone(manage);
    const [red, blue, green] = sides().map(({ id }) => page.locator(`#side-${id}`));
    for (const side of [red, blue, green]) await side.locator('summary').first().click();
    await blue.getByLabel('Looks').fill('half typed');
    await press(green, 'Play earlier');
    await expect.poll(() => sides().map(({ name }) => name)).toEqual(['Red', 'Green', 'Blue']);
    await unfold(red.locator('.stack'), 'Remove');
    await sees(red, 'Its 6 pieces will leave play.');
    await press(red, 'Yes, remove');
    await red.waitFor({ state: 'detached' });
    expect(await Promise.all([blue, green].map((side) => side.getByLabel('Looks').inputValue()))).toEqual([
      'half typed',
      '',
    ]);

    const { visitor, seat } = await join('Kit', 0);
    for (const { id } of sides()) await visitor.post(`${seat}/side/${id}/take`);
    const kit = await phone(seat);
    await unfold(kit, 'Add a piece by type');
    await kit.getByLabel('Side', { exact: true }).selectOption('Green');
    await press(kit, 'New piece');
    await expect.poll(() => sides()[0].pieces).toHaveLength(1);
  });
});
