// The buttons and forms on one line of the sheet.
import type { MoveStatus } from '../../game/turn/status.ts';
import type { MoveAction } from '../../game/view/actions.ts';
import { MOVE_ACTIONS } from '../../game/view/actions.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { InputField, TextAreaField } from '../components/fields.tsx';
import { Fold } from '../components/fold.tsx';
import { ActionButton, Form } from '../components/form.tsx';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';

export interface MoveProps {
  move: MoveView;
  context: PlayContext;
}

function pathOf({ move, context }: MoveProps, verb: string): string {
  return `${context.base}/moves/${move.id}/${verb}`;
}

export function HistoryLink({ pieceId, base }: { pieceId: number; base: string }): Html {
  return (
    <a class="button quiet" href={`${base}/pieces/${pieceId}/history`}>
      History
    </a>
  );
}

function RetryButton({ move, context: { base } }: MoveProps): Html {
  return (
    <ActionButton
      id={`retry-${move.id}`}
      action={`${base}/turns/${move.turnId}/retry`}
      label="Retry"
      variant="primary"
    />
  );
}

function RethinkForm(props: MoveProps): Html {
  const { move } = props;
  const action = pathOf(props, 'rethink');
  return (
    <Fold id={`rethink-${move.id}-fold`} summary="Rethink">
      <Form id={`rethink-${move.id}`} action={action} mode="reset">
        <InputField name="reason" label="Why should it choose again?" placeholder="That square is taken." required />
        <button type="submit">Ask it again</button>
      </Form>
    </Fold>
  );
}

function RulingForm(props: MoveProps): Html {
  const { move } = props;
  const action = pathOf(props, 'ruling');
  return (
    <Fold id={`ruling-${move.id}-fold`} summary="Ruling">
      <Form id={`ruling-${move.id}`} action={action} mode="reset">
        <TextAreaField name="text" label="What really happened?" value={move.ruling?.text} rows={2} />
        <div class="row">
          <button type="submit" name="kind" value="record">
            Record ruling
          </button>
          <button type="submit" class="quiet" name="kind" value="strike">
            Strike the move
          </button>
          {move.ruling && (
            <button type="submit" class="quiet" name="kind" value="withdraw">
              Take it back
            </button>
          )}
        </div>
      </Form>
    </Fold>
  );
}

function TickButton(props: MoveProps): Html {
  const { id, ticked, piece } = props.move;
  return (
    <Form id={`tick-${id}`} action={pathOf(props, ticked ? 'untick' : 'tick')} class="lone">
      <button
        type="submit"
        id={`tick-${id}-go`}
        class="check"
        aria-pressed={ticked ? 'true' : 'false'}
        aria-label={`${piece.name} is carried out`}
      />
    </Form>
  );
}

const FORMS: Partial<Record<MoveAction, (props: MoveProps) => Html>> = { rethink: RethinkForm, ruling: RulingForm };

/** An action has a form of its own on the line, or is one button, or else leads to a page. */
function Action({ name, ...props }: MoveProps & { name: MoveAction }): Html {
  const [{ label, kind }, path, OwnForm] = [MOVE_ACTIONS[name], pathOf(props, name), FORMS[name]];
  if (OwnForm) return <OwnForm {...props} />;
  if (kind === 'check') return <TickButton {...props} />;
  if (kind === 'tap') return <ActionButton id={`${name}-${props.move.id}`} action={path} label={label} />;
  return (
    <a class="button quiet" href={path}>
      {label}
    </a>
  );
}

/** The actions that show while the line is shut, by its status. For any other status that is the tick. */
const SHORTCUTS: Partial<Record<MoveStatus, MoveAction[]>> = { lost: ['point'], off: ['bring-back', 'point'] };

function shortcutsOf({ status, actions }: MoveView): MoveAction[] {
  return (SHORTCUTS[status] ?? ['tick']).filter((name) => actions.includes(name));
}

/** What can be done once the line is open. */
export function MoveActions(props: MoveProps): Html {
  const { move, context } = props;
  const shortcuts = shortcutsOf(move);
  return (
    <div class="actions">
      {move.status === 'rethink-failed' && move.actions.includes('rethink') && <RetryButton {...props} />}
      {move.actions.map((name) => !shortcuts.includes(name) && <Action name={name} {...props} />)}
      {move.pieceId !== null && <HistoryLink pieceId={move.pieceId} base={context.base} />}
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
