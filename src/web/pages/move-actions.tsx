// The buttons and forms on one line of the sheet.
import type { MoveStatus } from '../../game/turn/status.ts';
import { MOVE_ACTIONS, type MoveAction } from '../../game/view/actions.ts';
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

export function HistoryLink({ pieceId, base }: { pieceId: number; base: string }): Html {
  return <LinkButton href={`${base}/pieces/${pieceId}/history`} label="History" />;
}

/** The fields and buttons of each action that has a form of its own on the line. */
const FORMS: Partial<Record<MoveAction, (move: MoveView) => Html>> = {
  rethink: () => (
    <>
      <InputField name="reason" label="Why should it choose again?" placeholder="That square is taken." required />
      <Submit label="Ask it again" />
    </>
  ),
  ruling: ({ ruling }) => (
    <>
      <TextAreaField name="text" label="What really happened?" value={ruling?.text} rows={2} />
      <div class="row">
        <Submit label="Record ruling" name="kind" value="record" />
        <Submit label="Strike the move" variant="quiet" name="kind" value="strike" />
        {ruling && <Submit label="Take it back" variant="quiet" name="kind" value="withdraw" />}
      </div>
    </>
  ),
};

/** An action has a form of its own on the line, or is one button, or else leads to a page. */
function Action({ name, move, base }: MoveProps & { name: MoveAction }): Html {
  const [{ label, kind }, fieldsFor] = [MOVE_ACTIONS[name], FORMS[name]];
  const verb = kind === 'check' && move.ticked ? `un${name}` : name;
  const target = { id: `${name}-${move.id}`, action: `${base}/moves/${move.id}/${verb}` };
  if (kind === 'check') {
    const state = { 'aria-pressed': String(move.ticked), 'aria-label': `${move.piece.name} is carried out` };
    return <ActionButton {...target} {...state} label="" class="check" />;
  }
  if (kind === 'tap') return <ActionButton {...target} label={label} />;
  if (!fieldsFor) return <LinkButton href={target.action} label={label} />;
  return (
    <Fold id={`${target.id}-fold`} summary={label}>
      <Form {...target} mode="reset">
        {fieldsFor(move)}
      </Form>
    </Fold>
  );
}

/** The actions that show while the line is shut, by its status. For any other status that is the tick. */
const SHORTCUTS: Partial<Record<MoveStatus, MoveAction[]>> = {
  lost: ['point'],
  off: ['stacked', 'still-there', 'capture', 'bring-back'],
};

function shortcutsOf({ status, actions }: MoveView): MoveAction[] {
  return (SHORTCUTS[status] ?? ['swap', 'tick']).filter((name) => actions.includes(name));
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
export function MoveShortcut(props: MoveProps): Html {
  const names = shortcutsOf(props.move);
  const inRow = names
    .filter((name) => MOVE_ACTIONS[name].kind === 'tap')
    .map((name) => <Action name={name} {...props} />);
  return (
    <>
      {names.includes('tick') && <Action name="tick" {...props} />}
      {names.includes('point') && (
        <div class="lone">
          <Action name="point" {...props} />
        </div>
      )}
      {inRow.length > 0 && <div class="actions">{inRow}</div>}
    </>
  );
}
