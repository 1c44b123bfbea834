// The form for a game's settings.
import { SWITCHES } from '../../../game/settings.ts';
import { CheckField, type Option, SelectField } from '../../components/fields.tsx';
import { Form, Submit } from '../../components/form.tsx';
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

/** An unticked box sends nothing, so the button's value lists the boxes that the form has. */
export function SettingsCard({ context }: ManageProps): Html {
  const { game, base } = context;
  return (
    <Form id="settings" class="card stack" action={`${base}/settings`} mode="edit">
      <div>
        {SWITCHES.map(({ key, option, label, help }) => (
          <CheckField name={option} label={label} hint={help} checked={game.settings[key]} />
        ))}
      </div>
      {!game.demo && <ModelField context={context} value={game.settings.model} defaultLabel="The host's default" />}
      <Submit
        label="Save settings"
        id="settings-save"
        name="switches"
        value={SWITCHES.map(({ option }) => option).join(' ')}
      />
    </Form>
  );
}
