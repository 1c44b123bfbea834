// The manage page's section for a game's name and rules.
import { FileField, InputField, TextAreaField } from '../../components/fields.tsx';
import { Form } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';

function RulesCard({ context: { table, game, forms, base } }: ManageProps): Html {
  return (
    <div class="card">
      <Form forms={forms} id="rules" action={`${base}/rules`} files mode="edit">
        <InputField name="name" label="Game name" value={game.name} required />
        <TextAreaField
          name="rules"
          label="Rules"
          value={table.services.games.rules(game)}
          hint="Every piece reads these. Say how squares are named, and what a piece may do in a turn."
          rows={10}
        />
        <FileField
          name="rules_file"
          label="Or take the rules from a file"
          hint="Text, Markdown, PDF, Word, OpenDocument or HTML. It replaces the rules above."
          accept=".txt,.md,.markdown,.pdf,.docx,.odt,.fodt,.html,.htm,text/*"
        />
        <button type="submit" id="rules-save">
          Save name and rules
        </button>
      </Form>
    </div>
  );
}

export function rulesParts(context: ManageContext): Part[] {
  return [part('rules-part', <RulesCard context={context} />)];
}
