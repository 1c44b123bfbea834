piecemind: 1
name: Sugar Siege
rules: |-
  SUGAR SIEGE, for two sides of 1 to 3 players. About twenty minutes.

  You need a sheet of paper, a pen, some sugar cubes or dice for walls, and for each side three bottle caps, two buttons and one peg, in red for one side and in blue for the other. Paint or a coloured sticker will do.

  SETTING UP
  Draw a grid of 6 by 6 squares. Write A to F, large, along the bottom from left to right, and 1 to 6 up the left side.
  Draw a heart in C1, which is Red's larder, and in D6, which is Blue's.
  Red puts its raiders on A1, D1 and F1, its masons on B1 and E1, and its slinger on C1.
  Blue puts its raiders on A6, C6 and F6, its masons on B6 and E6, and its slinger on D6.

  A TURN
  The sides take turns, and Red begins. Photograph the whole sheet from above. All the pieces of one side then choose at the same time.
  A piece may first step, and then act once, as its description allows. It may do neither.
  A step is up, down, left or right, onto a square with no piece and no wall. "Next to" includes the diagonals.
  Say your move as "step from B1 to B2, and build on C3", or "stay on C1, and shoot at C4".

  SETTLING THE TURN
  1. Move every piece. If two would end on one square, both stay where they were, and may still act.
  2. Count the hits. One hit removes a wall. Two hits in one turn remove a piece, which is put back in the box; a single hit does nothing to it.
  3. Put a wall on each square that a mason built on, if it is empty and is not a larder.

  WINNING
  A side wins at once when one of its raiders stands on the other side's larder, or when the other side has no raider left. After turn 16, the side with more pieces wins; if they are level, the win is shared.
settings:
  take_turns: true
piece_types:
  - name: raider
    description: |-
      A bottle cap. It takes up to two steps, and may turn between them. It may then hit one wall or enemy next to it.
      It is hungry and impatient, and thinks that walls are a personal insult.
  - name: mason
    description: |-
      A button. It takes one step. It may then build a wall on an empty square next to it. It cannot hit.
      It is fussy, and takes great pride in a straight wall.
  - name: slinger
    description: |-
      A peg. It either takes one step or shoots, never both. A shot hits one wall or enemy that is two or three squares away in a straight line, diagonals included, over anything in between.
      It is lazy and boastful, and blames every miss on the wind.
sides:
  - name: Red
    colour: red
    looks: red, or with a red sticker
    pieces: [{ type: raider, count: 3 }, { type: mason, count: 2 }, { type: slinger }]
  - name: Blue
    colour: blue
    looks: blue, or with a blue sticker
    pieces: [{ type: raider, count: 3 }, { type: mason, count: 2 }, { type: slinger }]
