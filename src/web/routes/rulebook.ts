// The manage page's routes for a game's rules, and for the pages that they are read from.
import type { Hono } from 'hono';
import { UserError } from '../../game/errors.ts';
import { shrinkPhoto } from '../../photos/photo.ts';
import { type Actor, requireEditor } from '../../services/people/actor.ts';
import type { Services } from '../../services/services.ts';
import type { Env, WebContext } from '../context.ts';
import { type BodyLimit, DOCUMENT_LIMIT, type FormHandler, RULEBOOK_LIMIT, type Submitted } from '../submit.ts';

export const SAVED = 'Saved. Changes count from the next turn.';
const SMALL_EDGE = 160;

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
      const { name, rules } = submitted.values;
      const hasFiles = submitted.files('rules_file').length > 0;
      games.edit(actor, { name, rules: hasFiles ? undefined : rules });
      return { notice: hasFiles ? `${await takeFiles(actor, submitted)} ${SAVED}` : SAVED };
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

  for (const verb of ['read', 'cancel', 'use', 'discard'] as const)
    post(`/pages/${verb}`, (actor) => void rulebooks[verb](actor));
  post('/pages/read-all', (actor) => void rulebooks.readAll(actor));

  post('/page/:id/read', (actor, _, id) => void rulebooks.read(actor, id));
  post('/page/:id/earlier', (actor, _, id) => void rulebooks.move(actor, id, -1));
  post('/page/:id/later', (actor, _, id) => void rulebooks.move(actor, id, 1));
  post('/page/:id/remove', (actor, _, id) => void rulebooks.remove(actor, id));
  post('/page/:id/text', (actor, { values: { text } }, id) => {
    if (text !== undefined) rulebooks.correct(actor, id, text);
    return { notice: rulebooks.view(actor.game)?.use === 'used' ? SAVED : 'Saved. It is not in the rules yet.' };
  });

  for (const size of ['whole', 'small']) {
    routes.get(`/:mgmtid/page/:id/${size}.jpg`, async (c) => {
      const whole = rulebooks.jpeg(manager(c), Number(c.req.param('id')));
      const jpeg = size === 'small' ? await shrinkPhoto(whole, SMALL_EDGE, 70) : whole;
      return c.body(new Uint8Array(jpeg), 200, {
        'content-type': 'image/jpeg',
        'cache-control': 'private, max-age=600',
      });
    });
  }
}
