import { offerDraft } from '../discord/controls/draft.ts';
import { editGame } from '../discord/controls/edit-game.ts';
import { confirm, webLinks } from '../discord/controls/game.ts';
import { askAgain, playAgain, runningTurn } from '../discord/controls/rematch.ts';
import { sendReport } from '../discord/controls/report.ts';
import { showPages } from '../discord/controls/rulebook.ts';
import { originHere, showArrival } from '../discord/controls/setup.ts';
import { deal } from '../discord/controls/sides.ts';
import { versionList } from '../discord/controls/versions.ts';
import { action, type Command, type Option } from '../discord/interactions/command.ts';
import type { Requester } from '../discord/interactions/context.ts';
import { bold, escapeText } from '../discord/views/markdown.ts';
import { panelView } from '../discord/views/panel.ts';
import { describeToday, describeTurnCost } from '../game/money.ts';
import { SWITCHES } from '../game/settings.ts';
import { describeSpending } from '../game/turn/summary.ts';
import type { Settings } from '../game/types.ts';
import { requireManager, requirePlayer } from '../services/people/actor.ts';
import { modelOption, nameOption, playerOption, required, rulesOptions, textOption } from './options.ts';

const switchOptions: Record<string, Option> = Object.fromEntries(
  SWITCHES.map(({ option, help }) => [option, { description: help, type: 'switch' }]),
);

export const game: Command = {
  description: "This channel's game",
  subcommands: {
    show: {
      description: 'Show the panel, and what the game costs',
      run({ services: { games, money }, actor: { game, manager }, table }) {
        const overview = games.overview(game);
        const outlook = money.outlook(overview);
        const lines = [
          `${games.modelOf(game)} · so far ${describeSpending(games.spending(game))}`,
          outlook.cost && describeTurnCost(outlook.cost),
          manager && describeToday(outlook),
          outlook.warning,
        ];
        return {
          ...panelView(overview, table.readsMessages),
          content: lines.flatMap((line) => (line ? `-# ${escapeText(line)}` : [])).join('\n'),
        };
      },
    },
    edit: action({
      description: 'Change the name or the rules (manager)',
      options: { name: nameOption('Its new name'), ...rulesOptions },
      run(context, { name, rules, rules_file: file }) {
        if (name || rules || file) return editGame(context, { name, rules, files: file ? [file] : [] });
        const { id, rulebookId } = context.actor.game;
        return context.openForm(['edit-game', id, rulebookId]);
      },
    }),
    versions: {
      description: 'See the earlier texts of the rules, and restore one (manager)',
      run: (context) => versionList(context),
    },
    pages: {
      description: "Have a model read the rulebook's pages, and check their text (manager)",
      run: showPages,
    },
    draft: action({
      description: 'Have a model draft the piece types and sides from the rules (manager)',
      options: { setup_photo: { description: 'The game, set up for its first turn', type: 'file' } },
      run: (context, { setup_photo }) => offerDraft(context, setup_photo),
    }),
    settings: {
      description: 'Show the settings, or change them (manager)',
      options: { ...switchOptions, model: modelOption },
      run({ services: { games }, actor }, typed) {
        const given = [...SWITCHES.map(({ key, option }) => [key, typed[option]]), ['model', typed.model]];
        const settings: Partial<Settings> = Object.fromEntries(given.filter(([, value]) => value !== undefined));
        const changing = Object.keys(settings).length > 0;
        const game = changing ? games.edit(actor, { settings }) : actor.game;
        const lines = SWITCHES.map(
          ({ key, label, help }) => `**${label}: ${game.settings[key] ? 'on' : 'off'}** · ${help}`,
        );
        const lead = changing
          ? 'Saved. Changes count from the next turn.'
          : "The manager changes these with this command's options.";
        return [lead, ...lines, bold(`Model: ${games.modelOf(game)}`)].join('\n');
      },
    },
    deal: {
      description: 'Share the waiting pieces out among the players (manager)',
      run: deal,
    },
    again: {
      description: 'Start afresh with the same people and pieces, and keep the record (manager)',
      run: (context) => (runningTurn(context) ? askAgain(context) : playAgain(context)),
    },
    link: {
      description: 'Get your private link to this game on the web',
      run: (context) => webLinks(context, context.actor),
    },
    attach: action({
      description: 'Bring a game from the web, or from a lost channel, to this channel',
      options: { link: required(textOption('Its manage link; or its code, if you made it in Discord')) },
      run: (context, { link }) => showArrival(context, context.services.games.attach(link, originHere(context))),
    }),
    kick: action({
      description: 'Remove a player (manager)',
      options: { player: playerOption },
      run({ services, actor }, { player }) {
        requireManager(actor, 'remove a player');
        const { id, name } = services.players.find(actor.game, player);
        const question = `Remove ${bold(name)}? Their pieces will wait for a new owner, and their instructions are cleared.`;
        return confirm(question, 'Remove player', ['kick', actor.game.id, id]);
      },
    }),
    leave: {
      description: 'Leave the game',
      run({ actor }) {
        requirePlayer(actor);
        const question = `Leave ${bold(actor.game.name)}? Your pieces will wait for a new owner, and your instructions are cleared.`;
        return confirm(question, 'Leave', ['leave', actor.game.id]);
      },
    },
    export: {
      description: 'Get the rules, settings and piece types as a file',
      run: ({ services, actor }) => ({
        content: 'This is the game without its players. Edit it as you like; `/newgame game_file` opens it.',
        files: [services.exports.gameFile(actor.game)],
      }),
    },
    report: action({
      description: 'Get the playtest report (manager)',
      options: {
        json: { description: 'As JSON, not as a page', type: 'switch' },
        code: {
          description: 'The code of an earlier game',
          type: 'text',
          suggest: ({ services, actor }: Requester) => services.access.predecessors(actor.game).map(({ code }) => code),
        },
      },
      run: (context, { json, code }) => sendReport(context, json ? 'json' : 'html', code),
    }),
    end: {
      description: 'End the game and free the channel (manager)',
      run(context) {
        const actor = context.editor('end the game');
        const question = `End ${bold(actor.game.name)}? No more turns can be played. Its record is kept, and it can be cloned.`;
        return confirm(question, 'End the game', ['end', actor.game.id]);
      },
    },
    delete: {
      description: 'Delete the game, with its photos and text, for good (manager)',
      run({ actor }) {
        requireManager(actor, 'delete the game');
        const question = `Delete ${bold(actor.game.name)}, with its rules, photos and moves? This cannot be undone.`;
        return confirm(question, 'Delete for good', ['delete', actor.game.id]);
      },
    },
  },
};
