piecemind: 1
name: Stampede Chess
rules: |-
  STAMPEDE CHESS, for two sides of one or more players. About half an hour.

  You need only a chess set. Every piece moves on every turn, and none knows what the others will do.

  SETTING UP
  Set the board up as for chess. Each player takes a side or some pieces, or the manager deals them out.
  Squares are named as in chess: a1 is the dark corner at White's left hand. A board with letters and numbers on its edge is easiest to read.

  A TURN
  Photograph the whole board from above. Every piece chooses at the same time, going by the board as the photo shows it.
  Pieces move as in chess, or stay. A path must be clear in the photo, even if the piece in the way is about to leave, and a piece may not move to a square where the photo shows a friend.
  There is no check, no castling and no en passant. A pawn may step diagonally forward only to a square where the photo shows an enemy, and it goes there even if that enemy leaves.
  Say your move as "from e2 to e4", or "stay on e2".

  SETTLING THE TURN
  1. A piece whose move is not allowed stays.
  2. Friends that chose the same square all stay where they were.
  3. Two enemies that chose each other's squares meet head on, and both are captured.
  4. Move all the others. Pieces whose paths merely cross do not touch.
  5. If a piece arrives where an enemy stayed, the one that stayed is captured. If two enemies arrive on one square, both are captured.
  6. A pawn on the far rank moves as a queen from then on. Leave the pawn on the board, and say in each photo's note where it stands.
  Take captured pieces right away from the board, out of the photo, and bench them.

  WINNING
  A side wins when the enemy king is captured. If both kings fall in one turn, or after turn 12, the side with more left wins: queen 9, rook 5, bishop and knight 3, pawn 1. Equal scores are a draw.
settings:
  previous_move: true
piece_types:
  - name: white king
    description: The white king. It moves one square in any direction. If it is captured, White loses. Dignified, and rather nervous.
  - name: white queen
    description: The white queen. It moves any distance along a rank, a file or a diagonal. Brisk, and tired of doing everything herself.
  - name: white rook
    description: A white rook. It moves any distance along a rank or a file. Blunt, loyal and short of speech.
  - name: white bishop
    description: A white bishop. It moves any distance along a diagonal. Never says anything straight.
  - name: white knight
    description: A white knight. It jumps two squares one way and one square sideways, over anything. Longs for glory.
  - name: white pawn
    description: A white pawn. It moves one square towards rank 8, or two from rank 2, onto empty squares, and attacks one square diagonally forward. Dreams of promotion.
  - name: black king
    description: The black king. It moves one square in any direction. If it is captured, Black loses. Suspects everyone.
  - name: black queen
    description: The black queen. It moves any distance along a rank, a file or a diagonal. Patient, and fond of a trap.
  - name: black rook
    description: A black rook. It moves any distance along a rank or a file. Gloomy and dependable.
  - name: black bishop
    description: A black bishop. It moves any distance along a diagonal. Has a proverb for every disaster.
  - name: black knight
    description: A black knight. It jumps two squares one way and one square sideways, over anything. Cannot resist a dare.
  - name: black pawn
    description: A black pawn. It moves one square towards rank 1, or two from rank 7, onto empty squares, and attacks one square diagonally forward. Grumbles, but goes.
sides:
  - name: White
    colour: white
    pieces:
      - { type: white king }
      - { type: white queen }
      - { type: white rook, count: 2 }
      - { type: white bishop, count: 2 }
      - { type: white knight, count: 2 }
      - { type: white pawn, count: 8 }
  - name: Black
    colour: black
    pieces:
      - { type: black king }
      - { type: black queen }
      - { type: black rook, count: 2 }
      - { type: black bishop, count: 2 }
      - { type: black knight, count: 2 }
      - { type: black pawn, count: 8 }
pieces:
  - { type: white queen, owner: White, instruction: Guard the king. }
  - { type: white king, owner: White }
  - { type: black queen, owner: Black, instruction: Attack as soon as you can. }
  - { type: black king, owner: Black }
