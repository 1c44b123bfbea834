// The buttons and forms on one line of the sheet.
import type { MoveStatus } from '../../game/turn/status.ts';
import type { MoveAction } from '../../game/view/actions.ts';
import { MOVE_ACTIONS } from '../../game/view/actions.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { InputField, TextAreaField } from '../components/fields.tsx';
import { Fold } from '../components/fold.tsx';
import { ActionButton, Form, LinkButton, Submit } from '../components/form.tsx';
import type { Html } from '../render.ts';

export interface MoveProps {
  move: MoveView;
  /** The path of the player's page. */
  base: string;
}

interface ActionProps {
  move: MoveView;
  id: string;
  action: string;
}

export function HistoryLink({ pieceId, base }: { pieceId: number; base: string }): Html {
  return <LinkButton href={`${base}/pieces/${pieceId}/history`} label="History" />;
}

function RethinkForm({ id, action }: ActionProps): Html {
  return (
    <Form id={id} action={action} mode="reset">
      <InputField name="reason" label="Why should it choose again?" placeholder="That square is taken." required />
      <Submit label="Ask it again" />
    </Form>
  );
}

function RulingForm({ move: { ruling }, id, action }: ActionProps): Html {
  return (
    <Form id={id} action={action} mode="reset">
      <TextAreaField name="text" label="What really happened?" value={ruling?.text} rows={2} />
      <div class="row">
        <Submit label="Record ruling" name="kind" value="record" />
        <Submit label="Strike the move" variant="quiet" name="kind" value="strike" />
        {ruling && <Submit label="Take it back" variant="quiet" name="kind" value="withdraw" />}
      </div>
    </Form>
  );
}

function TickButton({ move: { ticked, piece }, id, action }: ActionProps): Html {
  const label = `${piece.name} is carried out`;
  return (
    <Form id={id} action={action} class="lone">
      <button type="submit" id={`${id}-go`} class="check" aria-pressed={ticked ? 'true' : 'false'} aria-label={label} />
    </Form>
  );
}

const FORMS: Partial<Record<MoveAction, (props: ActionProps) => Html>> = { rethink: RethinkForm, ruling: RulingForm };

/** An action has a form of its own on the line, or is one button, or else leads to a page. */
function Action({ name, move, base }: MoveProps & { name: MoveAction }): Html {
  const [{ label, kind }, OwnForm] = [MOVE_ACTIONS[name], FORMS[name]];
  const verb = kind === 'check' && move.ticked ? `un${name}` : name;
  const target = { id: `${name}-${move.id}`, action: `${base}/moves/${move.id}/${verb}` };
  if (kind === 'check') return <TickButton move={move} {...target} />;
  if (kind === 'tap') return <ActionButton {...target} label={label} />;
  if (!OwnForm) return <LinkButton href={target.action} label={label} />;
  return (
    <Fold id={`${target.id}-fold`} summary={label}>
      <OwnForm move={move} {...target} />
    </Fold>
  );
}

/** The actions that show while the line is shut, by its status. For any other status that is the tick. */
const SHORTCUTS: Partial<Record<MoveStatus, MoveAction[]>> = { lost: ['point'], off: ['bring-back', 'point'] };

function shortcutsOf({ status, actions }: MoveView): MoveAction[] {
  return (SHORTCUTS[status] ?? ['tick']).filter((name) => actions.includes(name));
}

/** What can be done once the line is open. */
export function MoveActions(props: MoveProps): Html {
  const { move, base } = props;
  const shortcuts = shortcutsOf(move);
  return (
    <div class="actions">
      {move.status === 'rethink-failed' && move.actions.includes('rethink') && (
        <ActionButton
          id={`retry-${move.id}`}
          action={`${base}/turns/${move.turnId}/retry`}
          label="Retry"
          variant="primary"
        />
      )}
      {move.actions.map((name) => !shortcuts.includes(name) && <Action name={name} {...props} />)}
      {move.pieceId !== null && <HistoryLink pieceId={move.pieceId} base={base} />}
    </div>
  );
}

/** What can be done without opening the line. */
export function MoveShortcut(props: MoveProps): Html | null {
  const { status } = props.move;
  const shortcuts = shortcutsOf(props.move).map((name) => <Action name={name} {...props} />);
  if (shortcuts.length === 0 || !SHORTCUTS[status]) return shortcuts[0] ?? null;
  return <div class={status === 'off' ? 'actions' : 'lone'}>{shortcuts}</div>;
}
