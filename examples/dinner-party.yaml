piecemind: 1
name: The Dinner Party
rules: |-
  THE DINNER PARTY, for 3 to 6 players. About twenty minutes.

  Each player has brought one difficult guest to a party, and wants them in the room with the cake. The guests have their own ideas. You cannot order your guest about; you can only persuade.

  You need a large sheet of paper, a pen, a bottle cap for the cake, and an object for each guest: a ring, a key, a die, a button, a teaspoon and a clothes peg.

  SETTING UP
  Draw six rooms in two rows of three, and write each name large.
  Top row, left to right: LIBRARY, BALLROOM, GARDEN. Bottom row: KITCHEN, HALL, CELLAR.
  Rooms that share a wall have a door between them. Rooms that touch only at a corner do not.
  Each player takes one guest. If you use another object for a guest, point that guest out on the first photo.
  All guests start in the HALL. Write CAKE on the cap and put it in the GARDEN.

  A TURN
  Each player may rewrite their guest's instruction. Then photograph the whole house from above. Players take turns to be the photographer, who puts one piece of gossip in the note, true or not: "Someone is singing in the cellar."
  Every guest at once either stays or goes through one door. Say your move as "go from the HALL to the KITCHEN" or "stay in the HALL". What you say to the table is your remark to the room.
  A guest's character comes before its instruction. Follow your owner only if they have given a reason that would move someone like you; a bare order is an insult.

  SETTLING THE TURN
  1. Move every guest, and read out the remarks. A guest whose move is not allowed stays.
  2. A guest alone with the cake scores 3 points. If several are with it, each scores 1.
  3. If anyone scored, the cake moves one room clockwise: GARDEN, CELLAR, HALL, KITCHEN, LIBRARY, BALLROOM, and round to the GARDEN.

  WINNING
  After turn 6 the most points wins. In a tie, the other players vote for the guest who made the best remark.
settings:
  previous_move: true
piece_types:
  - name: duchess
    description: You are the ring. You must be admired, so you go where the most guests are. You never hurry, and the KITCHEN and the CELLAR are beneath you. Flattery moves you; so does the hint that a rival is getting attention.
  - name: hermit
    description: You are the key. You came by mistake. You seek the emptiest room, and the LIBRARY above all. Only the promise of quiet, or of something rare to read, would take you towards other people.
  - name: detective
    description: You are the die. You are sure that a crime is about to happen. You follow whoever is alone, and take all gossip as a clue. You distrust anything that you are plainly told to do, but cannot resist a mystery.
  - name: coward
    description: You are the button. You believe every rumour and flee from all of them. You dread the CELLAR and being alone. You will go anywhere that you are convinced is safer.
  - name: poet
    description: You are the teaspoon. You go wherever is most tragic or most beautiful, and speak only in rhyming couplets. Practical reasons disgust you. A good image could lead you anywhere.
  - name: contrarian
    description: You are the clothes peg. You do the opposite of what is wanted of you, and are proud of it. You have heard of reverse psychology, and spot it when it is clumsy.
sides:
  - name: The Duchess
    colour: purple
    pieces: [{ type: duchess }]
  - name: The Hermit
    colour: brown
    pieces: [{ type: hermit }]
  - name: The Detective
    colour: blue
    pieces: [{ type: detective }]
  - name: The Coward
    colour: yellow
    pieces: [{ type: coward }]
  - name: The Poet
    colour: pink
    pieces: [{ type: poet }]
  - name: The Contrarian
    colour: red
    pieces: [{ type: contrarian }]
pieces:
  - { type: duchess, instruction: They say that the garden has the most flattering light. }
  - { type: hermit, instruction: Everyone else is sure to stay indoors. }
  - { type: detective, instruction: Why would anyone leave a cake unguarded? }
