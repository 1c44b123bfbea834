// The manage page's section for a game's name and rules.
import { LIMITS } from '../../../game/limits.ts';
import { BaseField } from '../../components/base-field.tsx';
import { InputField, TextAreaField } from '../../components/fields.tsx';
import { ActionButton, Form, LinkButton, Submit } from '../../components/form.tsx';
import { RulebookPicker } from '../../components/rulebook-picker.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';
import { pageParts } from './rulebook-pages.tsx';
import { versionsPath } from './versions.tsx';

function UploadCard({ context: { table, game, base } }: ManageProps): Html {
  const { rulebooks } = table.services;
  const takesPhotos = rulebooks.canRead(game);
  return (
    <div class="card">
      <Form id="rulebook" action={`${base}/rulebook`} files>
        <RulebookPicker id="rulebook" edge={rulebooks.edge} takesPhotos={takesPhotos} />
        <p class="hint">
          A rulebook as PDF, Word, OpenDocument, HTML, Markdown or text replaces the rules.
          {takesPhotos && ` Photos of up to ${LIMITS.pages} pages are added to them, and you can send a few at a time.`}
        </p>
      </Form>
    </div>
  );
}

function TakeBack({ context: { game }, id }: ManageProps & { id: number }): Html {
  return (
    <div class="banner notice-row">
      <span>The earlier rules were replaced.</span>
      <ActionButton id="take-back" action={`${versionsPath(game)}/${id}/restore`} label="Take it back" />
    </div>
  );
}

function RulesCard({ context: { table, game, base } }: ManageProps): Html {
  return (
    <div class="card">
      <Form id="rules" action={`${base}/rules`} mode="edit">
        <InputField name="name" label="Game name" value={game.name} required />
        <TextAreaField
          name="rules"
          label="Rules"
          value={table.services.games.rules(game)}
          hint="Every piece reads these. Say how squares are named, and what a piece may do in a turn."
          rows={10}
        />
        <BaseField base={game.rulebookId} />
        <Submit label="Save name and rules" />
        {table.services.rulebooks.versions.hasOthers(game) && (
          <LinkButton href={versionsPath(game)} label="Earlier versions" />
        )}
      </Form>
    </div>
  );
}

export function rulesParts(context: ManageContext): Part[] {
  const { table, game } = context;
  const view = game.ended ? undefined : table.services.rulebooks.view(game);
  const replaced = game.ended ? undefined : table.services.rulebooks.versions.justReplaced(game);
  return [
    ...(game.ended ? [] : [part('rulebook-part', <UploadCard context={context} />)]),
    ...(replaced ? [part('take-back-part', <TakeBack context={context} id={replaced.id} />)] : []),
    ...(view ? pageParts({ context, view }) : []),
    part('rules-part', <RulesCard context={context} />),
  ];
}
