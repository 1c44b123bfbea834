// A manager and a game's rules, with a real database and no model. A page's text arrives when the test says so.
import { BREAK } from '../../src/game/pages/layout.ts';
import { usePages } from '../../src/services/rulebooks/use-pages.ts';
import { openEngine } from './engine.ts';
import { PHOTO } from './photos.ts';

const page = (kind: string, need: string, number = 0, offline = ''): any => ({
  ...{ kind, need, number, offline },
  ...{ around: '', jpeg: PHOTO.bytes },
});

export const photos = (count: number) => ({
  rules: '',
  receipt: '',
  parts: Array.from({ length: count }, () => [page('photo', 'photo'), BREAK]).flat(),
});

/** A page with no text is a scan. */
export const pdf = (...texts: string[]) => ({
  rules: texts.filter(Boolean).join(BREAK),
  receipt: 'Read.',
  parts: texts.flatMap((text, at) => [page('page', text ? 'none' : 'scan', at + 1, text), BREAK]),
});

export const textFile = (rules: string) => ({ rules, receipt: 'Read.', parts: [rules] });

export async function rulesDesk(rules = '', { env = {}, gameId = 0 } = {}) {
  const engine = await openEngine(env);
  const { store, services } = engine;
  const { games, rulebooks, access } = services;
  const id = gameId || games.create({ name: 'Ants', rules, settings: {}, pieceTypes: [] }, { table: 'web' }).id;
  const actor = () => ({ game: access.byId(id), player: undefined, manager: true, name: 'Ana' });
  const view = (): any => rulebooks.view(actor().game);
  return {
    engine,
    rulebooks,
    versions: rulebooks.versions,
    actor,
    view,
    base: () => actor().game.rulebookId,
    rules: () => games.rules(actor().game),
    /** Pages count from 1, in the order that they have now. */
    page: (number: number) => view().pages[number - 1],
    type: (text: string) => rulebooks.versions.save(actor(), text),
    give: (rulebook, typed?: string) => rulebooks.give(actor(), rulebook, typed),
    /** Stores readings by the pages' numbers, as the page reader does. */
    arrive(texts: Record<number, string>) {
      const { pages } = view();
      for (const [number, text] of Object.entries(texts)) store.pages.setText(pages[Number(number) - 1].id, text);
      usePages(store, id);
    },
  };
}
