// The forms for a game's name, rules and settings.
import { SWITCHES } from '../../../game/settings.ts';
import {
  CheckField,
  FileField,
  InputField,
  type Option,
  SelectField,
  TextAreaField,
} from '../../components/fields.tsx';
import { Form } from '../../components/form.tsx';
import type { Html } from '../../render.ts';
import type { ManageProps } from './context.ts';

/** `defaultLabel` names the choice of no model in particular. */
export function ModelField({
  context,
  value,
  defaultLabel,
}: ManageProps & { value: string | null; defaultLabel: string }): Html {
  const { models } = context.table.services.games;
  const options: Option[] = [{ value: '', label: defaultLabel }, ...models.map((id) => ({ value: id, label: id }))];
  if (value && !models.includes(value)) options.push({ value, label: `${value} (not offered here, so not used)` });
  return <SelectField name="model" label="Model" value={value ?? ''} options={options} />;
}

export function RulesCard({ context: { table, game, forms, base } }: ManageProps): Html {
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

/** An unticked box sends nothing, so the button's value lists the boxes that the form has. */
export function SettingsCard({ context }: ManageProps): Html {
  const { game, forms, base } = context;
  return (
    <div class="card">
      <Form forms={forms} id="settings" action={`${base}/settings`} mode="edit">
        <div>
          {SWITCHES.map(({ key, option, label, help }) => (
            <CheckField name={option} label={label} hint={help} checked={game.settings[key]} />
          ))}
        </div>
        {!game.demo && <ModelField context={context} value={game.settings.model} defaultLabel="The host's default" />}
        <button type="submit" id="settings-save" name="switches" value={SWITCHES.map(({ option }) => option).join(' ')}>
          Save settings
        </button>
      </Form>
    </div>
  );
}
