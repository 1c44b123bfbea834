// The manage page's routes for a game's rules, and for the pages that they are read from.

import type { Hono } from 'hono';
import { z } from 'zod';
import { UserError } from '../../game/errors.ts';
import { PAGE_VERBS } from '../../game/pages/actions.ts';
import { shrinkPhoto } from '../../photos/photo.ts';
import { type Actor, requireEditor } from '../../services/people/actor.ts';
import type { Saved } from '../../services/rulebooks/versions.ts';
import type { Services } from '../../services/services.ts';
import type { Outcome } from '../components/feedback.tsx';
import { rulesPath, stoppedSavePage, versionListPage, versionPage, versionsPath } from '../pages/manage/versions.tsx';
import { jpeg } from '../pictures.ts';
import { type BodyLimit, DOCUMENT_LIMIT, type FormHandler, RULEBOOK_LIMIT, type Submitted } from '../submit.ts';
import type { Env, WebContext } from '../table.ts';
import { idOf } from '../visitor.ts';

export const SAVED = 'Saved. Changes count from the next turn.';
const SMALL_EDGE = 160;

const WHOLE_NUMBER = z.coerce.number().int().min(0).catch(0);

/** A form of an earlier release sends no base. One that cannot be read counts as out of date. */
function baseOf({ values: { base } }: Submitted): number | undefined {
  return base ? WHOLE_NUMBER.parse(base) : undefined;
}

/** The page's script takes `base` for the next save, since a form that has the caret is not drawn again. */
function answerSave({ game }: Actor, saved: Saved, outcome: Outcome): Outcome & { base?: number } {
  return 'base' in saved ? { ...outcome, ...saved } : { redirect: `${versionsPath(game)}/${saved.stoppedId}?stopped` };
}

interface ManageRoutes {
  routes: Hono<Env>;
  manager(c: WebContext): Actor;
  post(path: string, work: FormHandler<Actor>, limit?: BodyLimit): void;
}

export function addRulebookRoutes({ games, rulebooks }: Services, { routes, manager, post }: ManageRoutes): void {
  async function takeFiles(actor: Actor, { values, files }: Submitted): Promise<string> {
    requireEditor(actor);
    return rulebooks.give(actor, await rulebooks.open(files('rules_file'), actor.game), values.rules);
  }

  // Earlier releases sent the file with the name and the typed rules.
  post(
    '/rules',
    async (actor, submitted) => {
      const { name, rules, leave } = submitted.values;
      games.edit(actor, { name });
      if (submitted.files('rules_file').length > 0) return { notice: `${await takeFiles(actor, submitted)} ${SAVED}` };
      if (rules === undefined) return { notice: SAVED };
      const saved = rulebooks.versions.save(actor, rules, baseOf(submitted));
      return answerSave(actor, saved, leave ? { redirect: rulesPath(actor.game) } : { notice: SAVED });
    },
    DOCUMENT_LIMIT,
  );
  post(
    '/rulebook',
    async (actor, submitted) => {
      if (submitted.files('rules_file').length === 0) throw new UserError('No file came. Choose one, and send it.');
      const receipt = await takeFiles(actor, submitted);
      // Where there are pages to read, their card shows the receipt.
      return rulebooks.view(actor.game) ? undefined : { notice: `${receipt} ${SAVED}` };
    },
    RULEBOOK_LIMIT,
  );

  routes.get('/:mgmtid/versions', (c) => {
    const [actor, page] = [manager(c), WHOLE_NUMBER.parse(c.req.query('page'))];
    return c.html(versionListPage(actor.game, rulebooks.versions.list(actor, page)));
  });
  routes.get('/:mgmtid/versions/:id', (c) => {
    const actor = manager(c);
    const version = rulebooks.versions.find(actor, idOf(c));
    const draw = c.req.query('stopped') === undefined || actor.game.ended ? versionPage : stoppedSavePage;
    return c.html(draw(actor.game, version, games.rules(actor.game)));
  });
  post('/versions/:id/restore', (actor, _, id) => {
    rulebooks.versions.restore(actor, id);
    return { redirect: rulesPath(actor.game) };
  });

  for (const verb of PAGE_VERBS.pages) post(`/pages/${verb}`, (actor) => void rulebooks.act(actor, verb));
  for (const verb of PAGE_VERBS.page) post(`/page/:id/${verb}`, (actor, _, id) => void rulebooks.act(actor, verb, id));
  post('/page/:id/text', (actor, submitted, id) => {
    const { text } = submitted.values;
    const saved = text === undefined ? undefined : rulebooks.correct(actor, id, text, baseOf(submitted));
    const notice = rulebooks.view(actor.game)?.use === 'too-long' ? 'Saved. It is not in the rules yet.' : SAVED;
    return saved ? answerSave(actor, saved, { notice }) : { notice };
  });

  for (const size of ['whole', 'small']) {
    routes.get(`/:mgmtid/page/:id/${size}.jpg`, async (c) => {
      const whole = rulebooks.jpeg(manager(c), idOf(c));
      const picture = size === 'small' ? await shrinkPhoto(whole, SMALL_EDGE, 70) : whole;
      c.header('cache-control', 'private, max-age=600');
      return jpeg(c, picture);
    });
  }
}
