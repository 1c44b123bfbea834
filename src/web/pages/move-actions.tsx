// The buttons and forms on one line of the sheet.
import { hasFailedRethink, isLost, isOffBoard, isUnsettled } from '../../game/turn/summary.ts';
import type { Move } from '../../game/types.ts';
import type { MovePermissions } from '../../services/moves/move-permissions.ts';
import { InputField, TextAreaField } from '../components/fields.tsx';
import { Fold } from '../components/fold.tsx';
import { ActionButton, Form } from '../components/form.tsx';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';

export interface MoveProps {
  move: Move;
  can: MovePermissions;
  context: PlayContext;
}

function pathOf({ move, context }: MoveProps, verb: string): string {
  return `${context.base}/moves/${move.id}/${verb}`;
}

function PointLink(props: MoveProps): Html {
  return (
    <a class="button quiet" href={pathOf(props, 'point')}>
      Point it out
    </a>
  );
}

export function HistoryLink({ pieceId, base }: { pieceId: number; base: string }): Html {
  return (
    <a class="button quiet" href={`${base}/pieces/${pieceId}/history`}>
      History
    </a>
  );
}

function MoveButton(props: MoveProps & { verb: string; label: string }): Html {
  const { move, context, verb, label } = props;
  return <ActionButton forms={context.forms} id={`${verb}-${move.id}`} action={pathOf(props, verb)} label={label} />;
}

function RetryButton({ move, context: { forms, base } }: MoveProps): Html {
  return (
    <ActionButton
      forms={forms}
      id={`retry-${move.id}`}
      action={`${base}/turns/${move.turnId}/retry`}
      label="Retry"
      variant="primary"
    />
  );
}

function RethinkForm(props: MoveProps): Html {
  const { move, context } = props;
  const action = pathOf(props, 'rethink');
  return (
    <Fold id={`rethink-${move.id}-fold`} summary="Rethink" open={context.forms.concerns(action)}>
      <Form forms={context.forms} id={`rethink-${move.id}`} action={action} mode="reset">
        <InputField name="reason" label="Why should it choose again?" placeholder="That square is taken." required />
        <button type="submit">Ask it again</button>
      </Form>
    </Fold>
  );
}

function RulingForm(props: MoveProps): Html {
  const { move, context } = props;
  const action = pathOf(props, 'ruling');
  return (
    <Fold id={`ruling-${move.id}-fold`} summary="Ruling" open={context.forms.concerns(action)}>
      <Form forms={context.forms} id={`ruling-${move.id}`} action={action} mode="reset">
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
    <Form forms={props.context.forms} id={`tick-${id}`} action={pathOf(props, ticked ? 'untick' : 'tick')} class="lone">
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

/** What can be done once the line is open. */
export function MoveActions(props: MoveProps): Html {
  const { move, can } = props;
  return (
    <div class="actions">
      {can.rethink && hasFailedRethink(move) && <RetryButton {...props} />}
      {can.rethink && <RethinkForm {...props} />}
      {can.pointOut && !isLost(move) && !isOffBoard(move) && <PointLink {...props} />}
      {can.rule && <RulingForm {...props} />}
      {can.capture && <MoveButton {...props} verb="capture" label="Bench" />}
      {can.bringBack && !isOffBoard(move) && <MoveButton {...props} verb="bring-back" label="Bring back" />}
      {move.pieceId !== null && <HistoryLink pieceId={move.pieceId} base={props.context.base} />}
      {can.prompt && (
        <a class="button quiet" href={pathOf(props, 'prompt')}>
          Prompt
        </a>
      )}
    </div>
  );
}

/** What can be done without opening the line. */
export function MoveShortcut(props: MoveProps): Html | null {
  const { move, can } = props;
  if (isOffBoard(move))
    return (
      <div class="actions">
        {can.bringBack && <MoveButton {...props} verb="bring-back" label="Bring back" />}
        {can.pointOut && <PointLink {...props} />}
      </div>
    );
  if (!isUnsettled(move)) return can.rule ? <TickButton {...props} /> : null;
  return can.pointOut && isLost(move) ? (
    <div class="lone">
      <PointLink {...props} />
    </div>
  ) : null;
}
