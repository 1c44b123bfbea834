import type { PageVerb } from '../../game/pages/actions.ts';
import { type MoveAction, TAP_ACTIONS } from '../../game/view/actions.ts';
import type { Control, Form } from '../interactions/control.ts';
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
  'edit-game': editGameForm,
  'type-form': setup.typeForm,
  'remove-type': setup.removeType,
  'side-edit': sideForm,
  'side-form': sideFormByPiece,
  pages: rulebook.showPages,
  page: rulebook.showPage,
  'page-pick': (context, gameId, _menu, pageId) => rulebook.showPage(context, gameId, pageId),
  'page-correct': rulebook.correctForm,
  'pages-add': rulebook.addForm,
  'rules-versions': versions.versionList,
  'rules-version': versions.openVersion,
  'rules-restore': versions.restoreVersion,
  'rules-keep': versions.keepRules,
  'draft-open': draft.openDraft,
  'draft-form': draft.draftForm,
  'draft-start': (context, gameId) => draft.startDraft(context, gameId),
  'draft-accept': draft.verdict('accept'),
  'draft-ask-discard': draft.askDiscard,
  'draft-discard': draft.verdict('discard'),
  'play-setup': draft.playSetupPhoto,
  ...DRAFT_CHANGES,

  // The game and its players.
  join: game.join,
  rules: game.rules,
  types: game.typeList,
  type: game.typeCard,
  sides: (context, gameId, page) => context.show(sideListView(context, gameId, page)),
  dismiss: (context) => context.show('Nothing was changed.'),
  end: game.endGame,
  delete: game.deleteGame,
  leave: game.leaveGame,
  kick: game.kickPlayer,
  'ask-again': rematch.askAgain,
  again: rematch.playAgain,

  // Pieces.
  'side-take': sides.takeSide,
  // Earlier releases' buttons name a side by one of its pieces.
  'take-side': (context, pieceId = 0) => sides.takeSide(context, { pieceId }),
  'take-piece': sides.takePiece,
  'put-back': sides.putBack,
  deal: sides.deal,
  'new-piece': newPieces.newPiece,
  'piece-form': newPieces.pieceForm,
  markers: newPieces.markersForm,
  'my-pieces': (context, gameId, page) => context.show(pieces.myPiecesView(context, context.actor(gameId), page)),
  pieces: pieces.pieceList,
  piece: pieces.openPiece,
  'edit-piece': pieces.editPieceForm,
  instruct: pieces.instructForm,
  'instruct-all': pieces.instructAllForm,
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
