piecemind: 1
name: Coin Rush
rules: |-
  COIN RUSH, for 2 to 4 players. About ten minutes.

  You need a sheet of paper, a pen, some tape, and one small and one large coin for each player.

  SETTING UP
  Draw a grid of 5 by 5 squares. Write A to E, large, along the bottom from left to right, and 1 to 5 up the left side.
  Draw a star in each of these squares: C1, A3, E3, C5, B2, D2, B4, D4. Draw three stars in C3.
  Each player takes a corner (A1, E5, A5, E1, in that order) and puts both coins in it: a sprinter and a bruiser.
  Coins look alike, so tape a label on each: the player's initial and S or B, such as "KS". Give that label as the piece's marker. Coins whose labels start with the same letter are a team; two players with one initial must pick different letters.

  A TURN
  Photograph the whole sheet from above, with the letters and numbers showing. Every coin chooses at the same time.
  A coin moves as its description allows, or stays. It may pass over other coins, and may not leave the grid.
  Say your move as "from B1 to B3", or "stay on B1". A coin that cannot read its own label in the photo stays.

  SETTLING THE TURN
  1. Move every coin. One whose move is not allowed stays where it is.
  2. Where coins of different teams end on one square, they clash. A bruiser beats any sprinter. If the strongest coins there belong to different teams, all of the coins there lose. Losers go back to their own corner, where there is never a clash.
  3. Each coin on a square with a star that is not crossed out takes one star. Cross it out, and add a point to that player's tally in the margin. Two teammates on one square take only one star between them.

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
pieces:
  - { type: sprinter, name: Kit's sprinter, owner: Kit, marker: the label KS, instruction: Take the nearest star. }
  - { type: bruiser, name: Kit's bruiser, owner: Kit, marker: the label KB, instruction: Make for the middle. }
  - { type: sprinter, name: Mo's sprinter, owner: Mo, marker: the label MS, instruction: Keep away from bruisers. }
  - { type: bruiser, name: Mo's bruiser, owner: Mo, marker: the label MB }
