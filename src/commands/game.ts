import { offerDraft } from '../discord/controls/draft.ts';
import { editGame } from '../discord/controls/edit-game.ts';
import { confirm, webLinks } from '../discord/controls/game.ts';
import { askAgain, playAgain, runningTurn } from '../discord/controls/rematch.ts';
import { sendReport } from '../discord/controls/report.ts';
import { showPages } from '../discord/controls/rulebook.ts';
import { originHere, showArrival } from '../discord/controls/setup.ts';
import { deal } from '../discord/controls/sides.ts';
import { versionList } from '../discord/controls/versions.ts';
import type { Command, Option } from '../discord/interactions/command.ts';
import { bold, escapeText } from '../discord/views/markdown.ts';
import { panelView } from '../discord/views/panel.ts';
import { describeToday, describeTurnCost } from '../game/money.ts';
import { SWITCHES } from '../game/settings.ts';
import { describeSpending } from '../game/turn/summary.ts';
import type { Settings } from '../game/types.ts';
import { requireManager, requirePlayer } from '../services/people/actor.ts';
import { modelOption, nameOption, playerOption, rulesOptions } from './options.ts';

const switchOptions = SWITCHES.map(({ option, help }): Option => ({ name: option, description: help, type: 'switch' }));

export const game: Command = {
  name: 'game',
  description: "This channel's game",
  subcommands: {
    show: {
      description: 'Show the panel, and what the game costs',
      async run(context) {
        const { games, money } = context.services;
        const { game, manager } = context.actor();
        const overview = games.overview(game);
        const outlook = money.outlook(overview);
        const lines = [
          `${games.modelOf(game)} · so far ${describeSpending(games.spending(game))}`,
          outlook.cost && describeTurnCost(outlook.cost),
          manager && describeToday(outlook),
          outlook.warning,
        ];
        await context.reply({
          ...panelView(overview, context.table.readsMessages),
          content: lines.flatMap((line) => (line ? `-# ${escapeText(line)}` : [])).join('\n'),
        });
      },
    },
    edit: {
      description: 'Change the name or the rules (manager)',
      options: [nameOption('Its new name'), ...rulesOptions],
      run(context, options) {
        const [name, rules, file] = [options.text('name'), options.text('rules'), options.file('rules_file')];
        if (name || rules || file) return editGame(context, { name, rules, files: file ? [file] : [] });
        const { id, rulebookId } = context.actor().game;
        return context.openForm(['edit-game', id, rulebookId]);
      },
    },
    versions: {
      description: 'See the earlier texts of the rules, and restore one (manager)',
      run: (context) => versionList(context),
    },
    pages: {
      description: "Have a model read the rulebook's pages, and check their text (manager)",
      run: (context) => showPages(context),
    },
    draft: {
      description: 'Have a model draft the piece types and sides from the rules (manager)',
      options: [{ name: 'setup_photo', description: 'The game, set up for its first turn', type: 'file' }],
      run: (context, options) => offerDraft(context, options.file('setup_photo')),
    },
    settings: {
      description: 'Show the settings, or change them (manager)',
      options: [...switchOptions, modelOption],
      async run(context, options) {
        const { games } = context.services;
        const actor = context.actor();
        const given = [
          ...SWITCHES.map(({ key, option }) => [key, options.switch(option)]),
          ['model', options.text('model')],
        ];
        const settings: Partial<Settings> = Object.fromEntries(given.filter(([, value]) => value !== undefined));
        const changing = Object.keys(settings).length > 0;
        const game = changing ? games.edit(actor, { settings }) : actor.game;
        const lines = SWITCHES.map(
          ({ key, label, help }) => `**${label}: ${game.settings[key] ? 'on' : 'off'}** · ${help}`,
        );
        const lead = changing
          ? 'Saved. Changes count from the next turn.'
          : "The manager changes these with this command's options.";
        await context.reply([lead, ...lines, bold(`Model: ${games.modelOf(game)}`)].join('\n'));
      },
    },
    deal: {
      description: 'Share the waiting pieces out among the players (manager)',
      run: (context) => deal(context),
    },
    again: {
      description: 'Start afresh with the same people and pieces, and keep the record (manager)',
      run: (context) => (runningTurn(context) ? askAgain(context) : playAgain(context)),
    },
    link: {
      description: 'Get your private link to this game on the web',
      run: (context) => context.reply(webLinks(context, context.actor())),
    },
    attach: {
      description: 'Bring a game from the web, or from a lost channel, to this channel',
      options: [
        {
          name: 'link',
          description: 'Its manage link; or its code, if you made it in Discord',
          type: 'text',
          required: true,
        },
      ],
      run: (context, options) =>
        showArrival(context, context.services.games.attach(options.requiredText('link'), originHere(context))),
    },
    kick: {
      description: 'Remove a player (manager)',
      options: [playerOption],
      run(context, options) {
        const actor = context.actor();
        requireManager(actor, 'remove a player');
        const { id, name } = context.services.players.find(actor.game, options.requiredText('player'));
        const question = `Remove ${bold(name)}? Their pieces will wait for a new owner, and their instructions are cleared.`;
        return confirm(context, question, 'Remove player', ['kick', actor.game.id, id]);
      },
    },
    leave: {
      description: 'Leave the game',
      run(context) {
        const actor = context.actor();
        requirePlayer(actor);
        const question = `Leave ${bold(actor.game.name)}? Your pieces will wait for a new owner, and your instructions are cleared.`;
        return confirm(context, question, 'Leave', ['leave', actor.game.id]);
      },
    },
    export: {
      description: 'Get the rules, settings and piece types as a file',
      run: (context) =>
        context.reply({
          content: 'This is the game without its players. Edit it as you like; `/newgame game_file` opens it.',
          files: [context.services.exports.gameFile(context.actor().game)],
        }),
    },
    report: {
      description: 'Get the playtest report (manager)',
      options: [
        { name: 'json', description: 'As JSON, not as a page', type: 'switch' },
        {
          name: 'code',
          description: 'The code of an earlier game',
          type: 'text',
          suggest: (requester) =>
            requester.services.access.predecessors(requester.actor().game).map(({ code }) => code),
        },
      ],
      run: (context, options) => sendReport(context, options.switch('json') ? 'json' : 'html', options.text('code')),
    },
    end: {
      description: 'End the game and free the channel (manager)',
      run(context) {
        const actor = context.editor(undefined, 'end the game');
        const question = `End ${bold(actor.game.name)}? No more turns can be played. Its record is kept, and it can be cloned.`;
        return confirm(context, question, 'End the game', ['end', actor.game.id]);
      },
    },
    delete: {
      description: 'Delete the game, with its photos and text, for good (manager)',
      run(context) {
        const actor = context.actor();
        requireManager(actor, 'delete the game');
        const question = `Delete ${bold(actor.game.name)}, with its rules, photos and moves? This cannot be undone.`;
        return confirm(context, question, 'Delete for good', ['delete', actor.game.id]);
      },
    },
  },
};
