// The manage page's section for a game's name and rules.
import { LIMITS } from '../../../game/limits.ts';
import { InputField, TextAreaField } from '../../components/fields.tsx';
import { Form } from '../../components/form.tsx';
import { RulebookPicker } from '../../components/rulebook-picker.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';
import { pageParts } from './rulebook-pages.tsx';

function UploadCard({ context: { table, game, forms, base } }: ManageProps): Html {
  const { rulebooks } = table.services;
  const takesPhotos = rulebooks.canRead(game);
  return (
    <div class="card">
      <Form forms={forms} id="rulebook" action={`${base}/rulebook`} files>
        <RulebookPicker id="rulebook" edge={rulebooks.edge} takesPhotos={takesPhotos} />
        <p class="hint">
          A rulebook as PDF, Word, OpenDocument, HTML, Markdown or text replaces the rules.
          {takesPhotos && ` So do photos of up to ${LIMITS.pages} pages, which you can send a few at a time.`}
        </p>
      </Form>
    </div>
  );
}

function RulesCard({ context: { table, game, forms, base } }: ManageProps): Html {
  return (
    <div class="card">
      <Form forms={forms} id="rules" action={`${base}/rules`} mode="edit">
        <InputField name="name" label="Game name" value={game.name} required />
        <TextAreaField
          name="rules"
          label="Rules"
          value={table.services.games.rules(game)}
          hint="Every piece reads these. Say how squares are named, and what a piece may do in a turn."
          rows={10}
        />
        <button type="submit" id="rules-save">
          Save name and rules
        </button>
      </Form>
    </div>
  );
}

export function rulesParts(context: ManageContext): Part[] {
  const { table, game } = context;
  const view = game.ended ? undefined : table.services.rulebooks.view(game);
  return [
    ...(game.ended ? [] : [part('rulebook-part', <UploadCard context={context} />)]),
    ...(view ? pageParts({ context, view }) : []),
    part('rules-part', <RulesCard context={context} />),
  ];
}
