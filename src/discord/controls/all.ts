import type { PageVerb } from '../../game/pages/actions.ts';
import { type MoveAction, TAP_ACTIONS } from '../../game/view/actions.ts';
import { type Control, type Form, ofGame } from '../interactions/control.ts';
import type { REOPEN_FORM } from '../interactions/router.ts';
import * as captures from './captures.ts';
import * as draft from './draft.ts';
import { DRAFT_CHANGES } from './draft-changes.ts';
import { editGameForm } from './edit-game.ts';
import * as game from './game.ts';
import * as meaning from './meaning.ts';
import * as moves from './moves.ts';
import * as newPieces from './new-pieces.ts';
import * as pieces from './pieces.ts';
import * as pins from './pins.ts';
import * as rematch from './rematch.ts';
import * as rulebook from './rulebook.ts';
import * as setup from './setup.ts';
import { sideForm, sideFormByPiece, sideListView } from './side-form.ts';
import * as sides from './sides.ts';
import * as turns from './turns.ts';
import * as versions from './versions.ts';

/** These names are in messages that stay in Discord for good, so a name is never changed or reused. */
const NAMED = {
  // Setting a game up.
  'new-game': setup.newGameForm,
  'edit-game': ofGame(editGameForm),
  'type-form': ofGame(setup.typeForm),
  'remove-type': ofGame(setup.removeType),
  'side-edit': ofGame(sideForm),
  'side-form': ofGame(sideFormByPiece),
  pages: ofGame(rulebook.showPages),
  page: ofGame(rulebook.showPage),
  'page-pick': ofGame((context, _menu, pageId) => rulebook.showPage(context, pageId)),
  'page-correct': ofGame(rulebook.correctForm),
  'pages-add': ofGame(rulebook.addForm),
  'rules-versions': ofGame(versions.versionList),
  'rules-version': ofGame(versions.openVersion),
  'rules-restore': ofGame(versions.restoreVersion),
  'rules-keep': ofGame(versions.keepRules),
  'draft-open': ofGame(draft.openDraft),
  'draft-form': ofGame(draft.draftForm),
  'draft-start': ofGame((context) => draft.startDraft(context)),
  'draft-accept': ofGame(draft.verdict('accept')),
  'draft-ask-discard': ofGame(draft.askDiscard),
  'draft-discard': ofGame(draft.verdict('discard')),
  'play-setup': ofGame(draft.playSetupPhoto),
  ...DRAFT_CHANGES,

  // The game and its players.
  join: ofGame(game.join),
  rules: ofGame(game.rules),
  types: ofGame(game.typeList),
  type: game.typeCard,
  sides: ofGame(sideListView),
  dismiss: () => 'Nothing was changed.',
  end: ofGame(game.endGame),
  delete: ofGame(game.deleteGame),
  leave: ofGame(game.leaveGame),
  kick: ofGame(game.kickPlayer),
  'ask-again': ofGame(rematch.askAgain),
  again: rematch.playAgain,

  // Pieces.
  'side-take': sides.takeSide,
  // Earlier releases' buttons name a side by one of its pieces.
  'take-side': (context, pieceId = 0) => sides.takeSide(context, { pieceId }),
  'take-piece': sides.takePiece,
  'put-back': ofGame(sides.putBack),
  deal: ofGame(sides.deal),
  'new-piece': ofGame(newPieces.newPiece),
  'piece-form': ofGame(newPieces.pieceForm),
  markers: ofGame(newPieces.markersForm),
  'my-pieces': ofGame(pieces.myPiecesView),
  pieces: ofGame(pieces.pieceList),
  piece: pieces.openPiece,
  'edit-piece': pieces.editPieceForm,
  instruct: pieces.instructForm,
  'instruct-all': ofGame(pieces.instructAllForm),
  clear: (context, pieceId = 0) => pieces.instruct(context, pieceId, ''),
  bench: (context, pieceId = 0) => pieces.bench(context, pieceId, true),
  unbench: (context, pieceId = 0) => pieces.bench(context, pieceId, false),

  // Turns.
  photo: turns.playHeldPhoto,
  turn: turns.showTurn,
  // This has a name of its own, because the closing message is found again by its button.
  sheet: turns.showTurn,
  cancel: turns.cancelTurn,
  retry: turns.retryTurn,
  'ask-undo': turns.askUndo,
  undo: turns.undoTurn,
  restore: turns.restoreTurn,

  // Moves.
  move: moves.openMove,
  // A message may have several menus of moves, and Discord wants each to have an id of its own.
  pick: (context, _menu, moveId) => moves.openMove(context, moveId),
  prompt: moves.showPrompt,
  rethink: moves.rethinkForm,
  ruling: moves.rulingForm,
  answer: captures.answer,
  'bench-off': captures.benchOffBoard,
  'bring-back': captures.bringBack,
  'bring-back-taken': captures.bringBackFromSheet,
  point: pins.offerSpots,
  'point-lost': pins.pointOutLost,
  'pin-spot': pins.pinSpot,
  'pin-words': pins.pinForm,
  'pin-skip': pins.skipPin,
  'meant-place': meaning.meantPlace,
  'meant-instruction': meaning.meantInstruction,
} satisfies Record<string, Control | Form>;

type PageActionName = `${'page' | 'pages'}-${'ask-' | ''}${PageVerb}`;
export type ControlName = keyof typeof NAMED | MoveAction | PageActionName | typeof REOPEN_FORM;

/** A tap that is named above takes the place of the ordinary one. */
export const CONTROLS = new Map<string, Control | Form>([
  ...TAP_ACTIONS.map((name) => [name, moves.tapControl(name)] as const),
  ...rulebook.actionControls('pages'),
  ...rulebook.actionControls('page'),
  ...Object.entries(NAMED),
]);
