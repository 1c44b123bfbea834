piecemind: 1
name: Coin Rush
rules: |-
  COIN RUSH, for 2 to 4 players. About ten minutes.

  You need a sheet of paper, a pen, and one small and one large coin for each player.

  SETTING UP
  Draw a grid of 5 by 5 squares. Write A to E, large, along the bottom from left to right, and 1 to 5 up the left side.
  Draw a star in each of these squares: C1, A3, E3, C5, B2, D2, B4, D4. Draw three stars in C3.
  Each player takes one side: a sprinter and a bruiser. Put the sprinters on the corners, and the bruisers on B1, E2, D5 and A4, as far as there are coins for them.
  Coins need no labels. On the first map, the colour of each ring shows whose coin it is.

  A TURN
  Photograph the whole sheet from above, with the letters and numbers showing. Every coin chooses at the same time.
  A coin moves as its description allows, or stays. It may pass over other coins, and may not leave the grid.
  Say your move as "from B1 to B3", or "stay on B1".

  SETTLING THE TURN
  1. Move every coin. One whose move is not allowed stays where it is.
  2. Where coins end on one square, they clash, whoever owns them. A lone bruiser beats any sprinters; otherwise all of the coins there lose. Losers go back to the square that they came from, or to the nearest free one.
  3. Each coin on a square with a star that is not crossed out takes one star. Cross it out, and add a point to its owner's tally in the margin.

  WINNING
  The game ends after turn 5, or sooner if no star is left. The most points wins. In a tie, the player whose bruiser is fewer steps from C3 wins; if that is level too, the win is shared.
  Put the turn number in the photo's note, so that the coins know how long they have.
settings:
  previous_move: true
piece_types:
  - name: sprinter
    description: |-
      The small coin. It moves one or two squares in a straight line: up, down, left, right or diagonally.
      It loses any clash with a bruiser. It is greedy and jumpy, and talks very fast.
  - name: bruiser
    description: |-
      The large coin. It moves one square in any direction, diagonals included.
      It wins any clash with a sprinter. It is slow and smug, and enjoys guessing where a sprinter is about to land.
sides:
  - name: Magpies
    colour: blue
    pieces: [{ type: sprinter }, { type: bruiser }]
  - name: Foxes
    colour: orange
    pieces: [{ type: sprinter }, { type: bruiser }]
  - name: Otters
    colour: green
    pieces: [{ type: sprinter }, { type: bruiser }]
  - name: Crows
    colour: purple
    pieces: [{ type: sprinter }, { type: bruiser }]
pieces:
  - { type: sprinter, name: Kit's sprinter, owner: Kit, instruction: Take the nearest star. }
  - { type: bruiser, name: Kit's bruiser, owner: Kit, instruction: Make for the middle. }
  - { type: sprinter, name: Mo's sprinter, owner: Mo, instruction: Keep away from bruisers. }
  - { type: bruiser, name: Mo's bruiser, owner: Mo }
