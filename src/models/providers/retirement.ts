// What the host is told of a model that its provider has retired, or is about to.
import type { ProviderSetup } from '../catalogue.ts';
import { ModelFault } from '../faults.ts';

export function retiredFault({ label }: ProviderSetup, model: string): ModelFault {
  return new ModelFault('unknown-model', `${label} has retired ${model}.`, {
    fix: 'The host must name a newer model in PIECEMIND_MODELS and restart Piecemind',
  });
}

/** `date` is the day on which it ends, in ISO form, if that has been announced. */
export function deprecationWarning({ label }: ProviderSetup, date: string | null | undefined): string {
  const when = date ? `on ${date.slice(0, 10)}` : 'soon';
  return `${label} will retire this model ${when}. Name a newer one in PIECEMIND_MODELS before then.`;
}
