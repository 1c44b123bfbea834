import type { Core } from '../core.ts';
import { Budget } from './budget.ts';
import { CacheWarmer } from './cache-warmer.ts';
import { Task, type TaskOptions } from './task.ts';
import { Uploads } from './uploads.ts';

/** The one way to ask a model. Every call belongs to a task, and this knows every task. */
export class Calls {
  readonly budget: Budget;
  readonly uploads: Uploads;
  readonly warmer: CacheWarmer;
  /** A task stays here until its last work has ended, which may be after it is over. */
  readonly #tasks = new Set<Task>();
  #isStopped = false;

  constructor(private readonly core: Core) {
    this.budget = new Budget(core);
    this.uploads = new Uploads(core, (gameId) => this.underWay(gameId).length > 0);
    this.warmer = new CacheWarmer(core.models);
    // Nobody would see the answers for a game that has ended or been deleted.
    core.events.on('changed', (gameId, what) => {
      const tasks = what === 'game' ? this.underWay(gameId) : [];
      if (tasks.length > 0 && core.store.games.get(gameId)?.ended !== false) for (const task of tasks) task.cancel();
    });
  }

  /** The caller ends the task, with `finish` or `cancel`. After `stop` it is cancelled from the start. */
  begin(options: TaskOptions): Task {
    const task = new Task(this.core, this, options);
    this.#tasks.add(task);
    if (this.#isStopped) task.cancel();
    task.onOver(() => {
      void task.settled().then(() => this.#tasks.delete(task));
      if (!this.#isStopped) this.uploads.sweep(task.gameId);
    });
    return task;
  }

  /** The tasks that are not over, in one game or in all. */
  underWay(gameId?: number): Task[] {
    return [...this.#tasks].filter((task) => !task.isOver && task.gameId === (gameId ?? task.gameId));
  }

  /** Cancels every call, and stores no answer. So the next start finds a turn's moves pending, and a draft unfinished. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    const tasks = [...this.#tasks];
    for (const task of tasks) task.cancel();
    await Promise.all([...tasks.map((task) => task.settled()), this.uploads.stop()]);
  }
}
