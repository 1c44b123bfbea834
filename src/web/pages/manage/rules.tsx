// The manage page's section for a game's name and rules.
import { LIMITS } from '../../../game/limits.ts';
import {
  BaseField,
  CAMERA,
  DOCUMENTS,
  FileButton,
  InputField,
  PHOTOS,
  TextAreaField,
} from '../../components/fields.tsx';
import { ActionButton, Form, LinkButton, Submit } from '../../components/form.tsx';
import { type Part, part, partsOf } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';
import { pageParts } from './rulebook-pages.tsx';
import { versionsPath } from './versions.tsx';

function UploadCard({ context: { table, game, base } }: ManageProps): Html {
  const { rulebooks } = table.services;
  // Photos are of use only where a model can read them.
  const takesPhotos = rulebooks.canRead(game);
  const [label, accept] = takesPhotos ? ['Choose files', `${DOCUMENTS},${PHOTOS}`] : ['Choose a file', DOCUMENTS];
  const input = { name: 'rules_file', 'data-page-edge': rulebooks.edge, 'data-most-files': LIMITS.pages };
  return (
    <Form id="rulebook" class="card stack" action={`${base}/rulebook`} files>
      <div class="row">
        <FileButton {...input} id="rulebook-files" label={label} accept={accept} multiple />
        {takesPhotos && <FileButton {...input} {...CAMERA} id="rulebook-camera" label="Photograph a page" />}
      </div>
      <noscript>
        <Submit label="Send the rulebook" />
      </noscript>
      <p class="hint">
        A rulebook as PDF, Word, OpenDocument, HTML, Markdown or text replaces the rules.
        {takesPhotos && ` Photos of up to ${LIMITS.pages} pages are added to them, and you can send a few at a time.`}
      </p>
    </Form>
  );
}

function RulesCard({ context: { table, game, base } }: ManageProps): Html {
  return (
    <Form id="rules" class="card stack" action={`${base}/rules`} mode="edit">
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
  );
}

export function rulesParts(context: ManageContext): Part[] {
  const { table, game } = context;
  const rules = part('rules-part', <RulesCard context={context} />);
  if (game.ended) return [rules];
  const view = table.services.rulebooks.view(game);
  const replaced = table.services.rulebooks.versions.justReplaced(game);
  const takeBack = replaced && (
    <div class="banner notice-row">
      <span>The earlier rules were replaced.</span>
      <ActionButton id="take-back" action={`${versionsPath(game)}/${replaced.id}/restore`} label="Take it back" />
    </div>
  );
  const upload = partsOf({ 'rulebook-part': <UploadCard context={context} />, 'take-back-part': takeBack });
  return [...upload, ...(view ? pageParts({ context, view }) : []), rules];
}
