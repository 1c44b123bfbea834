import type { Switch } from './settings.ts';
import type { Advice } from './turn/advice.ts';

export interface Settings extends Record<Switch, boolean> {
  /** `provider/model`, or null for the host's first. */
  model: string | null;
}

export interface Game {
  id: number;
  code: string;
  name: string;
  /** Rules are kept in versions, so that a turn can point at the text it was played under. */
  rulebookId: number;
  settings: Settings;
  manageToken: string;
  managerDiscordId: string | null;
  /** The game is answered by the scripted model, and is labelled so. */
  demo: boolean;
  ended: boolean;
  /** The game that Play again made from this one. */
  nextId: number | null;
}

export interface Player {
  id: number;
  gameId: number;
  name: string;
  colour: number;
  discordId: string | null;
  seatToken: string;
  /** The side that they last joined, which counts even while they have none of its pieces. */
  sideId: number | null;
}

export interface PieceType {
  id: number;
  gameId: number;
  name: string;
  description: string;
  model: string | null;
}

export interface Piece {
  id: number;
  gameId: number;
  typeId: number;
  typeName: string;
  sideId: number | null;
  /** Its entry in its side's set-up. A reinforcement has none. */
  setupId: number | null;
  /** Its side's name, colour and looks, as the side has them now. They are empty for a piece that is on no side. */
  side: string;
  sideColour: string;
  looks: string;
  /**
   * Null while the piece waits for an owner, as a side's pieces do at first, and a leaver's. Such a piece does not
   * play.
   */
  ownerId: number | null;
  name: string;
  /** A person chose its name. Otherwise it is named after its group, and follows when its side is renamed. */
  hasOwnName: boolean;
  marker: string;
  instruction: string;
  instructedAt: number;
  benched: boolean;
}

/** A named team. It may have no pieces. */
export interface Side {
  id: number;
  gameId: number;
  name: string;
  /** A common colour's name, or `#rrggbb`, as it was typed. It may be empty. */
  colour: string;
  /** How its pieces differ from other sides' pieces of the same type. It may be empty. */
  looks: string;
  /** The pieces that it starts a game with. Play never changes this. */
  setup: SetupPiece[];
}

export interface SetupPiece {
  id: number;
  typeId: number;
  typeName: string;
  /** Empty unless a person has named it. */
  name: string;
  marker: string;
}

/** Pieces that are to be made. Several of them are numbered. */
export interface PieceOrder {
  type: string;
  count?: number;
  name?: string;
  marker?: string;
}

export interface SideBlueprint extends Pick<Side, 'name'>, Partial<Pick<Side, 'colour' | 'looks'>> {
  pieces: PieceOrder[];
}

/** All that a game can be made from: a clone, an example or a game file. */
export interface Blueprint {
  name: string;
  rules: string;
  settings: Partial<Settings>;
  pieceTypes: Pick<PieceType, 'name' | 'description' | 'model'>[];
  sides?: SideBlueprint[];
  /** Used only where no people add pieces: the terminal and the demo. */
  pieces: (PieceOrder & { owner?: string; instruction?: string })[];
}

export interface Size {
  width: number;
  height: number;
}

/** A place in one photo, as fractions of its width and height from the top left corner. */
export interface Point {
  x: number;
  y: number;
}

export type TurnStatus = 'running' | 'done' | 'cancelled' | 'interrupted' | 'undone';

/** The half of a snapshot that all pieces share. */
export interface TurnSnapshot {
  rulebookId: number;
  note: string;
  dice: boolean;
  zoom: boolean;
  /** The side that plays this turn. It is null if every side does. */
  sideId: number | null;
}

export interface Turn extends TurnSnapshot {
  id: number;
  gameId: number;
  number: number;
  status: TurnStatus;
  /** The name of the side that plays it, or empty. */
  side: string;
  /** Some pieces on the board do not play it. */
  hasBystanders: boolean;
  /** Rises whenever the turn or one of its moves changes. Each table records the version that it has drawn. */
  version: number;
  photoSize: Size;
  playedBy: string;
  /** Who cancelled or undid it. */
  stoppedBy: string | null;
  /** A word to the table about the photo, such as that it was the first of several. */
  remark: string;
  /** The message or upload that the photo came in, so that one delivered twice plays once. */
  source: string | null;
  startedAt: number;
  /** When every piece had first answered. A later retry or rethink leaves it as it is. */
  finishedAt: number | null;
}

/** Where a piece was in an earlier turn's photo. */
export interface Trace {
  turnId: number;
  photoSize: Size;
  at: Point;
  /** Where it chose to go. Null if that is not known, or if the move was struck. */
  to: Point | null;
  /** What it chose to act on. */
  aim?: Point;
  ruling: string;
  /** The players have said that it shares its spot, though no list counts it there. */
  stacked?: boolean;
  /** It was carried on unseen, and these ends of its move had changed in the first photo after that move. */
  changed?: keyof Habits['played'];
  /** It was not seen, and something may have covered its place. */
  hidden?: boolean;
  /** It was not where it was most expected, so it gets no head start in the next photo. */
  misguessed?: boolean;
}

/** Where a roll call saw a piece. `count` is how many it saw stacked there. */
export interface Spot extends Point {
  count?: number;
}

/** What the roster has learned of one game. */
export interface Habits {
  /** The share of chosen moves that are made, by which of a move's ends look changed in the next photo. */
  played: Record<'both' | 'start' | 'end' | 'neither' | 'unknown', number>;
  /** The share of pieces that end up where they neither stood nor chose to go. */
  astray: number;
  /** The share of pieces that are gone, once another has chosen to go to their place or to attack it. */
  taken: number;
  /** How far a spot is from where it was expected, along one axis, as a share of the photo's short side. */
  scatter: number;
  /** The share of pieces that are where they were most expected. */
  guessed: number;
  /** A model that gives its two numbers in the other order than it was asked for, and the turn that showed it. */
  swapped?: { model: string; turnId: number };
}

/** What the sheet asks the table about a piece's place. */
export interface Query {
  /**
   * `stack`: it is missing, and may be under `other`, at `at`. `swap`: it may have been taken for `other`, who is at `at`
   * or is missing. `stray`: the photo shows none of the pieces.
   */
  kind: 'stack' | 'swap' | 'stray';
  at?: Point;
  other?: { pieceId: number | null; name: string };
}

/** Where a piece was seen in one photo; or that it is not on the board; or that it could not be told from others. */
export type Found = Point | 'lost' | 'off';

/** How a piece comes to know where it stands. */
export interface Whereabouts {
  /** `looks`: it finds itself by its looks or its marker. Only a piece that is `following` is itself told of `earlier`. */
  by: 'looks' | 'following' | 'roll-call' | 'pin';
  earlier?: Trace;
  /** In this turn's photo. It is absent until the roster has decided, and null if the piece has to find itself. */
  found?: Found | null;
  /** Why the roll call gave no point, when `found` is null. */
  failure?: string;
  /** A pin that was given in words. */
  words?: string;
  /** The piece was pointed out, in this turn or an earlier one, and so is followed whatever it looks like. */
  pinned?: boolean;
  /** The pin shares its spot with the piece that stands there, and does not take it. */
  stacked?: boolean;
  /** The number of photos running, before this one, in which the piece was missing. */
  missed?: number;
  /** A player has said that the piece is on the board in this photo. */
  present?: boolean;
  /** A photo had benched the piece, and it has been seen again. */
  cameBack?: boolean;
  /** The last photo showed none of the pieces. */
  afterStray?: boolean;
  /** The id of the last sighting before a person asked for another roll call. */
  after?: number;
  /** The piece's place is in doubt, and a second look is under way. */
  doubted?: boolean;
  query?: Query;
  /** The model that is known to give its two numbers the other way round. */
  swapped?: string;
}

/** What a roll call needs to know of a piece. */
export type SoughtPiece = Pick<PieceSnapshot, 'typeName' | 'description' | 'side' | 'looks' | 'marker' | 'whereabouts'>;

/** A piece that may be on the board, but does not play this turn. Its spot must be given to no other. */
export interface Bystander extends SoughtPiece {
  pieceId: number;
  /** It is below zero, so that no move has it. An earlier release gave none, and numbered on from the moves. */
  slot?: number;
  name?: string;
  /**
   * One that a photo benched comes back if it is seen where it last was, and then plays `move` if it has one. One that the
   * players benched only keeps others from its counter, for as long as that stays on the board.
   */
  benched?: 'by-photo' | 'by-players';
  /** It is benched, and its group is to be listed for its sake. */
  isSought?: boolean;
  move?: Pick<Move, 'ownerId' | 'piece'>;
}

/** What one roll call or second look saw. Pieces are known by their slots. */
export interface Sighting {
  id: number;
  /** 0 for a roll call, and more for a second look. */
  round: number;
  /** The pieces and the groups that it asked for, whether or not it found them. An earlier release named no groups. */
  slots: number[];
  groups?: string[];
  followed: Record<number, Found>;
  lists: [group: string, spots: Spot[]][];
  /** The model that answered, and whether its numbers were read the other way round than is usual for it. */
  model?: string;
  swapped?: boolean;
  /** Why it saw nothing, as a sentence. */
  failure?: string;
}

/** One piece's half of a snapshot. */
export interface PieceSnapshot {
  name: string;
  /** What it is known by on the map. It is absent in a move from an earlier release, which showed its slot. */
  number?: number;
  /** Null for an old move whose piece and type were both gone when the database was upgraded. */
  typeId: number | null;
  typeName: string;
  description: string;
  /** These three are absent for a piece on no side, and in a move from an earlier release. */
  side?: string;
  looks?: string;
  /** The side's colour as `#rrggbb`, if it has one. It is shown in place of the owner's. */
  tint?: string;
  marker: string;
  instruction: string;
  previous: { move: string; position: string } | null;
  /** Absent in a move from an earlier release, if the piece had only its looks and its marker to go by. */
  whereabouts?: Whereabouts;
  ownerName: string;
  colour: number;
  model: string;
}

export interface Roll {
  dice: string;
  faces: number[];
  total: number;
}

/** What a piece's reply tells, besides its move. */
export interface Said {
  /** All the text that is on none of the answer's lines. */
  thinking: string;
  speech: string;
  position: string;
  at: Point | null;
  /** The same as `at` for a piece that stays. */
  to: Point | null;
  /** The points of its path before `to`. */
  via: Point[];
  /** What it acts on without going there. */
  aim: Point | null;
}

/** It also fills in the fields that an answer from an earlier release lacks. */
export const NOTHING_SAID: Said = { thinking: '', speech: '', position: '', at: null, to: null, via: [], aim: null };

export interface Answer extends Said {
  /**
   * `lost`: it cannot tell which piece it is. `off`: it is not seen on the board. `no-move`: its reply named no move.
   */
  state: 'moved' | 'lost' | 'off' | 'no-move' | 'failed' | 'cancelled';
  /** What the piece does, or the reason it has no move. */
  text: string;
  /** What to do about having no move. */
  advice?: Advice;
  /** The model that answered, which is not the snapshot's after a fallback. */
  model: string;
  thoughtAloud: boolean;
  rolls: Roll[];
  zooms: number;
  tookMs: number;
}

export interface Rethink {
  by: string;
  reason: string;
  rejected: string;
}

export interface Ruling {
  by: string;
  text: string;
  struck: boolean;
}

export interface Reasking {
  by: string;
  how: 'retry' | 'rethink' | 'pin' | 'second-look';
}

/** Asking a piece again makes a new move in the same slot, and marks the old one as replaced. */
export interface Move {
  id: number;
  turnId: number;
  slot: number;
  pieceId: number | null;
  ownerId: number | null;
  /** The id and the name of the piece's present owner, who may not be the one that it played for. */
  ownerIdNow: number | null;
  ownerNow: string | null;
  piece: PieceSnapshot;
  rethinks: Rethink[];
  /** Null while the piece is thinking. */
  answer: Answer | null;
  ruling: Ruling | null;
  /** An earlier ruling that no longer stands, and who ended it. `by` is null if the piece was asked again. */
  overturned: { ruling: Ruling; by: string | null } | null;
  replaced: Reasking | null;
  /**
   * This move stands while its piece is asked again, in the move `moveId`. `failure` says why that gave nothing to take
   * its place.
   */
  reasked: (Reasking & { moveId: number; failure?: Pick<Answer, 'text' | 'advice'> }) | null;
  /** This move was asked for in place of one that stands, and has not taken that place. */
  aside: boolean;
  askedAt: number;
  /** Someone has marked the move as carried out on the board. */
  ticked: boolean;
  /** Its piece has played no later turn. */
  isLast: boolean;
  /** Its piece has been benched since this move, and still is. */
  benched: boolean;
  /** Who has brought its piece back from the bench since this move, if the piece has yet to play again. */
  broughtBackBy: string | null;
  /** Rises when the answer, the ruling, its standing or the bench changes, so that a table knows when to draw it again. */
  version: number;
}

export interface Photo {
  jpeg: Buffer;
  /** A large, upright copy, which is kept only while pieces may zoom into it. */
  original: Buffer | null;
}

export interface Usage {
  /** Input tokens that were neither read from the cache nor written to it. */
  input: number;
  cacheRead: number;
  cacheWrite: number;
  output: number;
}

/** One request to a model. */
export interface Call extends Usage {
  model: string;
  outcome: string;
  usd: number | null;
  /** The price table lacks the model, so `usd` is at the price of one like it. */
  guessed: boolean;
}

export interface Spending extends Usage {
  calls: number;
  /** The cost of the calls whose price is known. */
  usd: number;
  unpricedCalls: number;
  guessedCalls: number;
}
